#pragma once

#include "pipeline/apply.h"

namespace loosen::pipeline {

using Solver = std::function<CheckedPlan(const grounding::InputPlan&, const SearchOptions&)>;

/// A result of `solve` that keeps every deadline and time window under the dispatcher even if all
/// its steps take the input's margin longer. Throws NoSchedule.
///
/// The test is exact: it stretches the steps and follows the waits. The search is not. It solves
/// without the margin first, and that run's bound holds with it too. If the result fails, each
/// limited step gets the deadline that would just do on its present path, and it solves again. The
/// last resort is `in_own_order`, which keeps the order of a plan.
[[nodiscard]] CheckedPlan within_margin(const grounding::InputPlan& input,
                                        const SearchOptions& options, const Solver& solve,
                                        const Solver& in_own_order);

}  // namespace loosen::pipeline
