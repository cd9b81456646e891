#pragma once

#include <unordered_map>

#include "loosen/loosen.h"

namespace loosen::cli {

/// The dispatcher's side of the talk in lines of JSON; see docs/execution.md.
class DispatchLines {
 public:
  /// The supervisor must outlive it.
  explicit DispatchLines(Supervisor& supervisor) : supervisor_(supervisor) {}

  /// Each returns one line, with its line break. The talk begins with one of the first two.
  [[nodiscard]] std::string greet();
  [[nodiscard]] std::string resume(const Source& journal);
  [[nodiscard]] std::string answer(std::string_view line);

  [[nodiscard]] bool is_done() const { return is_done_; }
  [[nodiscard]] bool has_succeeded() const { return has_succeeded_; }
  [[nodiscard]] std::vector<StepId> steps_with(StepStatus status) const;
  [[nodiscard]] std::vector<StepId> missed() const;

 private:
  /// These two are without the closing brace.
  [[nodiscard]] std::string open_reply(const std::vector<StepId>& start) const;
  [[nodiscard]] std::string reply_text(Reply reply);
  [[nodiscard]] std::string ids(const std::vector<StepId>& steps) const;
  [[nodiscard]] std::string actions(const std::vector<StepId>& steps,
                                    bool with_durations = false) const;

  Supervisor& supervisor_;
  std::unordered_map<std::uint64_t, StepId> steps_by_number_;
  std::size_t lines_read_ = 0;
  std::optional<Time> wake_;
  bool is_done_ = false;
  bool has_succeeded_ = false;
};

}  // namespace loosen::cli
