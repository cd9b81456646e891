#pragma once

#include "grounding/check/reporting.h"
#include "postprocess/methods.h"

/// Runs methods on a loaded plan, and decides what their results may claim.
namespace loosen::pipeline {

using grounding::CheckedPlan;

/// Runs the method and checks its result, with time left to describe that by the deadline. A
/// temporal plan needs a method with `run_temporal`. Throws NoSchedule.
[[nodiscard]] CheckedPlan apply(const Method& method, const grounding::InputPlan& input,
                                const SearchOptions& options, Detail detail = Detail::full);

/// The plan in its own order, which is quick to check. Only if the rules call for another does it
/// search, within `options`.
[[nodiscard]] CheckedPlan in_any_order(const grounding::InputPlan& input,
                                       const SearchOptions& options, Detail detail);

/// As `apply`, but a result that worsens the metric gives way to one that does not; see
/// metric_guard.h. A search then falls back on the input's own order, with a warning.
[[nodiscard]] CheckedPlan apply_keeping_metric(const Method& method,
                                               const grounding::InputPlan& input,
                                               const SearchOptions& options, Detail detail);

}  // namespace loosen::pipeline
