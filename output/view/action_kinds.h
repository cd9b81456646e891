#pragma once

#include <map>

#include "core/report.h"

namespace loosen::output {

/// Beside the colours of the actions.
inline constexpr const char* neutral_colour = "#cfd4da";
inline constexpr const char* chain_colour = "#c2410c";
inline constexpr const char* removed_colour = "#b3261e";
inline constexpr const char* added_colour = "#0b6b34";
inline constexpr const char* altered_colour = "#5b34a8";

/// An entry of a chart's legend.
struct ActionKind {
  std::string name;
  /// Light, so that dark text can be read on it.
  std::string colour;
  /// Stands for the name in a narrow bar, and tells the kinds apart without colour. A plan of
  /// one kind needs none.
  std::string letter{};
  /// In the result; an action that only the input has counts 0.
  std::size_t steps = 0;
};

/// A kind for each action of a result and its input, the most frequent first. A ground domain has
/// an action for each step, so if there are more than colours, those that begin alike are one kind,
/// such as "make-product*". The rarest of what is left share the last.
class ActionKinds {
 public:
  explicit ActionKinds(const Report& report);

  [[nodiscard]] const std::vector<ActionKind>& all() const { return kinds_; }
  /// Of a step of the result or its input, such as "(drive t1 a b)".
  [[nodiscard]] std::size_t index_of(std::string_view action) const;
  [[nodiscard]] const ActionKind& of(std::string_view action) const {
    return kinds_[index_of(action)];
  }

 private:
  void choose_letters();

  std::vector<ActionKind> kinds_;
  std::map<std::string, std::size_t, std::less<>> index_by_name_;
};

}  // namespace loosen::output
