#pragma once

#include <functional>

#include "grounding/simulate/recording.h"

namespace loosen::grounding {

/// Runs instantaneous steps one after another, then checks the goal. `visit` sees what each step is
/// about to do. Throws InvalidPlan. Returns the final state.
Evaluator run_sequence(const GroundPlan& plan, std::span<const StepId> sequence,
                       const std::function<void(StepId, const Outcome&)>& visit = {});

/// The same into a recording, which has all that has happened also if the run fails. Its times are
/// 0.
void record_sequence(const GroundPlan& plan, std::span<const StepId> sequence,
                     Recording& recording);

/// The problem's `:metric` in a final state, if it has one and that is a number.
[[nodiscard]] std::optional<double> metric_value(const GroundPlan& plan, Evaluator& final_state,
                                                 Time makespan);

}  // namespace loosen::grounding
