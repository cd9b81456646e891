#pragma once

#include <deque>

#include "core/task.h"
#include "grounding/load/overlap_rules.h"
#include "grounding/load/step_matcher.h"
#include "parser/side_rule.h"

namespace loosen::grounding {

/// What rules mean for the steps of one plan. They have passed rule_files.h, and outlive this.
class SideRules {
 public:
  SideRules(const GroundPlan& plan, std::span<const parser::SideRule> rules);

  /// By step: that of the most specific entry, if any matches. Throws parser::InputError if equally
  /// specific entries give a step different durations.
  [[nodiscard]] std::vector<std::optional<Time>> durations();
  /// Gives a task, whose steps are those of the plan, its release times, deadlines, resources and
  /// steps that must not overlap. A release time or a deadline gives way only to a special case of
  /// its entry; all others hold.
  void constrain(Task& task);
  /// By step: a rule that forbids it, or null.
  [[nodiscard]] std::vector<const parser::SideRule*> prohibitions();

 private:
  struct Match {
    const parser::SideRule* rule;
    const StepPattern* pattern;
  };

  [[nodiscard]] MatchedEntry match(std::string_view entry);
  /// By step: the rules of a kind that match it, in the order of their files.
  [[nodiscard]] std::vector<std::vector<Match>> matches(parser::SideRule::Kind kind);
  /// Drops the matches of which another is a special case.
  void keep_most_special(std::vector<Match>& matches);
  void add_resource(const parser::SideRule& rule, Task& task);

  const GroundPlan& plan_;
  std::span<const parser::SideRule> rules_;
  PatternReader reader_;
  StepMatcher matcher_;
  /// What the matches point to.
  std::deque<StepPattern> patterns_;
};

}  // namespace loosen::grounding
