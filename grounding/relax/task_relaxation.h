#pragma once

#include "core/relaxed_task.h"
#include "grounding/load/draft.h"

namespace loosen::grounding {

/// The whole task of the input as a relaxed one, in a ground task of its own. Throws
/// relaxed::NoBound, also if there are more than `most_actions` or `should_stop` gives true.
///
/// It has every action that is reachable if nothing is deleted, with the conditions and effects of
/// relaxed_formulas.h. Of the user's rules, only `forbid` and the durations count; without the
/// others there are only more plans.
///
/// An action costs the least that it can add to the objective in any state, and lasts the least
/// that it can. A durative one is three operators. The start needs the conditions at the start, and
/// pays. The middle needs the start and the `over all` condition, and takes the time. The end needs
/// the middle and the conditions at the end. Any plan's points can be put in that order, since
/// nothing is deleted in a task with time. A timed literal is an operator that is free.
///
/// A step that *lowers* the objective must use up a literal that nothing restores. Of all steps
/// that use up one literal a plan has at most one, so the greatest of their gains goes into the
/// offset. Each of them pays it back, and so does a plan that has none (Keyder and Geffner 2009).
[[nodiscard]] relaxed::Task relax_task(const InputPlan& input, Objective objective,
                                       std::size_t most_actions,
                                       const std::function<bool()>& should_stop);

struct RelaxedSteps {
  relaxed::Task task;
  /// Together they are the task's goal.
  std::vector<relaxed::NamedGoal> goals;
};

/// The same for the task of any plan, with a cost of 1 for each step.
[[nodiscard]] RelaxedSteps relax_steps(const Draft& draft, std::size_t most_actions,
                                       const std::function<bool()>& should_stop);

/// The least that an instantaneous step lasts in any plan of the task, without grounding.
[[nodiscard]] Time least_instant(const InputPlan& input);

}  // namespace loosen::grounding
