#pragma once

#include "core/report.h"
#include "grounding/instantiate/ground_plan.h"

namespace loosen::grounding {

/// The objects that the steps name, each under all its types.
[[nodiscard]] std::vector<TypedObjects> named_objects(const GroundPlan& ground);

/// The others of those types, such as a truck that the plan leaves idle.
[[nodiscard]] std::vector<UnusedObjects> unused_objects(const GroundPlan& ground);

}  // namespace loosen::grounding
