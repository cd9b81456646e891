#pragma once

#include "grounding/load/due_goals.h"
#include "grounding/load/input_plan.h"

/// The methods know deadlines only of steps. So a goal's deadline goes to the step from which the
/// goal holds in the input's own run, and an input that meets the one meets the other.
///
/// If nothing else can add the atom, every valid order needs that. Otherwise it is a choice, and
/// the task says so. Nor does it ensure the goal's deadline in every order, so results are checked
/// against that itself; see check/broken_rules.h.
namespace loosen::grounding {

/// By goal, in the input's own run.
[[nodiscard]] std::vector<Reached> reached_in(const std::vector<DueGoal>& goals,
                                              const InputPlan& input);

/// And in a valid result for its steps.
[[nodiscard]] std::vector<Reached> reached_in(const std::vector<DueGoal>& goals,
                                              const InputPlan& input, const Solution& solution);
[[nodiscard]] std::vector<Reached> reached_in(const std::vector<DueGoal>& goals,
                                              const InputPlan& input,
                                              const TemporalSolution& solution);

/// It replaces any that the steps have from the plan that they came from.
void bind_due_steps(InputPlan& input);
/// By the run of a result instead, so that it shows which steps must not be late.
void bind_due_steps(InputPlan& input, const Solution& solution);
void bind_due_steps(InputPlan& input, const TemporalSolution& solution);
[[nodiscard]] InputPlan without_due_steps(InputPlan input);
/// With these deadlines too, by step, as if they were those of goals.
[[nodiscard]] InputPlan with_deadlines(InputPlan input, const std::vector<Time>& deadlines);

}  // namespace loosen::grounding
