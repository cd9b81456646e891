#pragma once

#include "loosen/core/task.h"
#include "loosen/grounding/load/overlap_rules.h"
#include "loosen/grounding/load/step_matcher.h"
#include "loosen/parser/side_files.h"

namespace loosen::grounding {

/// The warning that a source of durations has none for these steps.
[[nodiscard]] std::string lacks_durations(const std::string& source, const GroundPlan& plan,
                                          const std::vector<StepId>& steps);

/// Applies the entries of one side file to a task whose steps are those of `plan`. The more
/// specific entry wins, and an entry that matches no step gets a warning. If other steps are
/// expected, it need only match an action of the task.
class SideRules {
 public:
  SideRules(const GroundPlan& plan, std::string file, std::vector<std::string>& warnings,
            bool expects_other_steps);

  /// A step that the table lacks keeps its duration, with a warning. Throws parser::InputError if
  /// equally specific entries give a step different durations.
  void set_durations(const parser::Source& table, Task& task);
  /// By step: whether an entry of the table of durations matches it.
  [[nodiscard]] std::vector<bool> listed(const parser::Source& table);
  /// See `forbid_overlaps_of_line`.
  void forbid_overlaps(const std::vector<std::vector<parser::Selector>>& groups, Task& task);
  /// Of equally specific release times or deadlines, the strictest holds.
  void constrain(const parser::ConstraintRules& rules, Task& task);

 private:
  [[nodiscard]] std::vector<parser::TimedSelector> read_durations(const parser::Source& table);
  [[nodiscard]] MatchedEntry match(const parser::Selector& selector);
  /// By step: the most specific of the entries that match it, in the order of the file.
  [[nodiscard]] std::vector<std::vector<const parser::TimedSelector*>> winners(
      const std::vector<parser::TimedSelector>& entries);
  void add_resource(const parser::ResourceRule& rule, Task& task);
  /// Such as "times.csv:3: 'drive t1 * *'".
  [[nodiscard]] std::string place(const parser::Selector& selector) const;
  /// Calls `cause` only if the warning is among the first few.
  template <class Cause>
  void warn(const parser::Selector& selector, const Cause& cause);

  const GroundPlan& plan_;
  std::string file_;
  std::vector<std::string>& warnings_;
  bool expects_other_steps_;
  PatternReader patterns_;
  StepMatcher matcher_;
  std::size_t faulty_entries_ = 0;
};

}  // namespace loosen::grounding
