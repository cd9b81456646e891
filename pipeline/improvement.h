#pragma once

#include "pipeline/apply.h"
#include "pipeline/options.h"
#include "postprocess/methods.h"

namespace loosen::pipeline {

/// Runs a method of `improve`: reorders the input, searches from there for a plan with other steps,
/// reorders that, and gives the better of the two checked results. Throws NoSchedule if neither
/// meets the constraints.
[[nodiscard]] CheckedPlan improve(const Method& method, const grounding::InputPlan& input,
                                  const Options& options, const SearchOptions& limits);

}  // namespace loosen::pipeline
