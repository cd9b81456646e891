#pragma once

#include <unordered_map>

#include "loosen/loosen.h"

namespace loosen::cli {

/// The dispatcher's side of the talk in lines of JSON; see docs/execution.md.
class DispatchLines {
 public:
  /// The result must outlive it.
  explicit DispatchLines(const Result& result);

  /// Each returns one line, with its line break.
  [[nodiscard]] std::string greet();
  [[nodiscard]] std::string answer(std::string_view line);

  [[nodiscard]] bool is_done() const { return is_done_; }
  [[nodiscard]] bool has_succeeded() const { return has_succeeded_; }
  [[nodiscard]] Time time() const { return time_; }
  [[nodiscard]] std::vector<StepId> steps_with(StepStatus status) const;
  [[nodiscard]] const std::vector<StepId>& missed() const { return missed_; }

 private:
  /// Throws ImpossibleUpdate.
  [[nodiscard]] Update read(std::string_view line) const;
  [[nodiscard]] std::string decide(const Update& update);
  /// Without its closing brace.
  [[nodiscard]] std::string open_reply(const std::vector<StepId>& start) const;
  [[nodiscard]] std::string ids(const std::vector<StepId>& steps) const;

  const Result& result_;
  Dispatcher dispatcher_;
  std::unordered_map<std::uint64_t, StepId> steps_by_number_;
  std::size_t lines_read_ = 0;
  Time time_ = 0;
  std::optional<Time> wake_;
  bool is_done_ = false;
  bool has_succeeded_ = false;
  std::vector<StepId> missed_;
};

}  // namespace loosen::cli
