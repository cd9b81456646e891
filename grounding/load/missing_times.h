#pragma once

#include "grounding/simulate/timed_run.h"

/// Times for a list of temporal steps that came without any. If there are no valid ones,
/// `run_timed` explains why.
namespace loosen::grounding {

/// Each step after the one before, and after timed literals if it has to wait for them. A duration
/// with bounds is as short as it may be or, if the plan then fails, as short as a search can make
/// it.
[[nodiscard]] std::vector<Timing> one_after_another(const GroundPlan& plan,
                                                    std::span<const StepId> sequence, Time epsilon);

}  // namespace loosen::grounding
