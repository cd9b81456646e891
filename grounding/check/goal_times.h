#pragma once

#include "core/origin.h"
#include "grounding/load/user_rules.h"
#include "grounding/simulate/recording.h"

namespace loosen::grounding {

/// When each part of the goal is reached in a valid run, whose entries are sorted by time, and when
/// it is due. `steps` has the deadlines of the plan's steps.
///
/// A goal is due as a rule of the user's says, or when the step that reaches it would pass its
/// deadline, or lose a condition to a timed literal, which is how PDDL states a due date. The
/// earliest counts.
[[nodiscard]] std::vector<ReachedGoal> reached_goals(const GroundPlan& plan, const UserRules& rules,
                                                     const Task& steps, const Schedule& starts,
                                                     const Recording& recording);

}  // namespace loosen::grounding
