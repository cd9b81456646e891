#pragma once

#include "core/task.h"
#include "grounding/instantiate/ground_plan.h"
#include "grounding/load/step_pattern.h"
#include "parser/side_rule.h"

/// A deadline whose entry names goal atoms. Each has to hold from that time on.
namespace loosen::grounding {

struct DueGoal {
  Atom atom;
  Time time = never;
  const parser::SideRule* rule = nullptr;
};

/// True for a deadline whose entry begins with a predicate, and fits no action.
[[nodiscard]] bool is_for_goals(const parser::SideRule& rule, const parser::Syntax& syntax,
                                PatternReader& reader);

/// The atoms in the goal's outer conjunction that such an entry matches.
[[nodiscard]] std::vector<Atom> goals_matching(std::string_view entry, PatternReader& reader,
                                               const GroundPlan& plan);

/// They point into `rules`.
[[nodiscard]] std::vector<DueGoal> due_goals(const GroundPlan& plan,
                                             std::span<const parser::SideRule> rules);

/// The methods know deadlines only of steps. This gives the plan's task some that ensure the
/// goal's, and lists the steps that it binds.
///
/// If steps can only add the atom, it holds once any of them has, and the one with the first `turn`
/// is bound. Otherwise all that may change it are: it holds at the end of a valid plan, and so from
/// the last change on. Where fewer might do, the task's choices say so.
std::vector<StepId> bind_due_goal(const DueGoal& goal, const GroundPlan& plan, Task& task);

/// The latest end with which the step changes the goal's atom in time; `never` if it cannot change
/// that.
[[nodiscard]] Time deadline_for(const DueGoal& goal, const GroundPlan& plan, StepId step,
                                Time duration);

}  // namespace loosen::grounding
