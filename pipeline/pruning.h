#pragma once

#include "grounding/load/input_plan.h"
#include "postprocess/search_options.h"

namespace loosen::pipeline {

/// The plan without the steps that neither its goal, nor its deadlines, nor its metric needs.
[[nodiscard]] grounding::InputPlan without_redundant_steps(const grounding::InputPlan& input,
                                                           const SearchOptions& options);

}  // namespace loosen::pipeline
