#pragma once

#include "core/errors.h"
#include "grounding/load/input_plan.h"

/// The rules that a task does not hold exactly: forbidden steps, and the deadlines of goals.
namespace loosen::grounding {

/// A schedule meets the deadlines of its steps, but not that of a goal.
struct LateGoal : NoSchedule {
  using NoSchedule::NoSchedule;
};

/// Such as "plan.txt:2: step 2 (go a b) is forbidden by limits.txt:1".
[[nodiscard]] std::optional<InvalidPlan> forbidden_step(const InputPlan& input);
/// That, or else a goal that is late in the input's own run.
[[nodiscard]] std::optional<InvalidPlan> broken_rule(const InputPlan& input);

/// For the input's steps at other times, which are valid. Each throws NoSchedule or LateGoal.
void require_rules(const InputPlan& input, const Solution& solution);
void require_rules(const InputPlan& input, const TemporalSolution& solution);

/// A line for each goal from which a step that the message names has its deadline.
[[nodiscard]] std::string due_goals_behind(const std::string& message, const InputPlan& input);

}  // namespace loosen::grounding
