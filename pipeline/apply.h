#pragma once

#include "loosen/grounding/load/input_plan.h"
#include "loosen/postprocess/methods.h"

/// Runs methods on a loaded plan, and decides what their results may claim.
namespace loosen::pipeline {

/// The plan without the steps that its goal does not need.
[[nodiscard]] grounding::InputPlan without_redundant_steps(const grounding::InputPlan& input,
                                                           const SearchOptions& options);

/// Runs the method, and checks and annotates its result, all by the deadline. A temporal plan needs
/// a method with `run_temporal`. Throws NoSchedule.
///
/// `release_input` may be called once the result is checked, and may destroy `input`.
[[nodiscard]] Report apply(const Method& method, const grounding::InputPlan& input,
                           SearchOptions options, Detail detail = Detail::full,
                           const std::function<void()>& release_input = {});

}  // namespace loosen::pipeline
