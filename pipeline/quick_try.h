#pragma once

#include "grounding/load/input_plan.h"
#include "pipeline/options.h"

namespace loosen::pipeline {

/// See `Plan::much_shorter_makespan`.
[[nodiscard]] std::optional<Time> much_shorter_makespan(const grounding::InputPlan& input,
                                                        Time to_beat, Seconds search_time);

}  // namespace loosen::pipeline
