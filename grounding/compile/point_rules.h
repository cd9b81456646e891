#pragma once

#include "core/point_rules.h"
#include "grounding/instantiate/ground_plan.h"

namespace loosen::grounding {

/// Linear in the ground plan.
[[nodiscard]] PointRules point_rules(const GroundPlan& plan);

}  // namespace loosen::grounding
