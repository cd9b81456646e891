#pragma once

#include "grounding/load/input_plan.h"
#include "postprocess/search_options.h"

namespace loosen::pipeline {

/// The checked result that has the order of a JSON plan, and its times if it has any. Throws
/// InvalidPlan or NoSchedule.
[[nodiscard]] Report as_written(const grounding::InputPlan& input, const SearchOptions& limits,
                                Detail detail);

}  // namespace loosen::pipeline
