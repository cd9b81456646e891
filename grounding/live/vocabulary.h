#pragma once

#include "grounding/live/situation.h"

namespace loosen::grounding {

/// Reads what an executor says during a run, in the names of a problem that outlives it. Each
/// reading throws an Error, whose message is one line that quotes the text.
class Vocabulary {
 public:
  explicit Vocabulary(const Problem& problem);

  [[nodiscard]] std::vector<Goal> goals(const std::string& text);
  /// Of a basic predicate or a function, such as "(open a b)".
  [[nodiscard]] Observation observation(const std::string& text, std::variant<bool, double> value);

 private:
  template <class Read>
  auto read(const std::string& text, const Read& reading);

  const Problem& problem_;
  /// A copy, since reading may declare things.
  parser::Syntax syntax_;
};

}  // namespace loosen::grounding
