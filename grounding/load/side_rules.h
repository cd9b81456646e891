#pragma once

#include <unordered_map>

#include "loosen/core/task.h"
#include "loosen/grounding/instantiate/ground_plan.h"
#include "loosen/parser/side_files.h"

namespace loosen::grounding {

/// Applies the entries of one side file to a task whose steps are those of `plan`. The more
/// specific entry wins, and an entry that matches no step gets a warning. If other steps are
/// expected, it need only match an action of the task.
class SideRules {
 public:
  SideRules(const GroundPlan& plan, std::string file, std::vector<std::string>& warnings,
            bool expects_other_steps);

  /// A step that the table lacks keeps its duration, with a warning.
  void set_durations(const std::vector<parser::TimedSelector>& entries, Task& task);
  /// By step: whether an entry matches it.
  [[nodiscard]] std::vector<bool> listed(const std::vector<parser::TimedSelector>& entries);
  /// Steps that match different entries of a group must not overlap. In a group of one, no two of
  /// its steps may.
  void forbid_overlaps(const std::vector<std::vector<parser::Selector>>& groups, Task& task);
  void constrain(const parser::ConstraintRules& rules, Task& task);

 private:
  [[nodiscard]] std::span<const StepId> matching(const parser::Selector& selector);
  /// By step: the value of its most specific entries, of which `pick` chooses.
  template <class Pick>
  [[nodiscard]] std::vector<std::optional<Time>> values(
      const std::vector<parser::TimedSelector>& entries, const Pick& pick);

  const GroundPlan& plan_;
  std::string file_;
  std::vector<std::string>& warnings_;
  bool expects_other_steps_;
  /// By schema name and by ground action.
  std::unordered_map<std::string_view, std::vector<StepId>> steps_;
  std::size_t unmatched_ = 0;
};

}  // namespace loosen::grounding
