#pragma once

#include "grounding/load/baseline.h"

namespace loosen::grounding {

/// In the order of the sequence. Notes in `history` what has changed from the baseline.
[[nodiscard]] std::vector<GroundStep> numbered_steps(const Baseline& baseline,
                                                     const UserRules& rules,
                                                     const std::vector<ActionId>& actions,
                                                     bool keeps_schemas, History& history);

}  // namespace loosen::grounding
