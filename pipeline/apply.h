#pragma once

#include "grounding/load/input_plan.h"
#include "postprocess/methods.h"

/// Runs methods on a loaded plan, and decides what their results may claim.
namespace loosen::pipeline {

using ReleaseInput = std::function<void(std::optional<double>)>;

/// Runs the method, and checks and annotates its result, all by the deadline. A temporal plan needs
/// a method with `run_temporal`. Throws NoSchedule.
///
/// `release_input` may be called once the result is checked, with its metric, and may destroy
/// `input`.
[[nodiscard]] Report apply(const Method& method, const grounding::InputPlan& input,
                           const SearchOptions& options, Detail detail = Detail::full,
                           const ReleaseInput& release_input = {});

/// The same, but a result that worsens the metric gives way to one that does not; see
/// metric_guard.h. A search then falls back on the input's own order, with a warning.
[[nodiscard]] Report apply_keeping_metric(const Method& method, const grounding::InputPlan& input,
                                          const SearchOptions& options, Detail detail,
                                          const ReleaseInput& release_input = {});

}  // namespace loosen::pipeline
