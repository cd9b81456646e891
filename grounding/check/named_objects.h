#pragma once

#include "core/report.h"
#include "grounding/instantiate/ground_plan.h"

namespace loosen::grounding {

/// The objects that the steps name, each under all its types.
[[nodiscard]] std::vector<TypedObjects> named_objects(const GroundPlan& ground);

}  // namespace loosen::grounding
