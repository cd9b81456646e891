#pragma once

#include "grounding/load/input_plan.h"

namespace loosen::grounding {

/// In the order of the sequence. Notes in `history` what has changed.
[[nodiscard]] std::vector<GroundStep> numbered_steps(const InputPlan& input,
                                                     const std::vector<ActionId>& actions,
                                                     bool keeps_schemas, History& history);

}  // namespace loosen::grounding
