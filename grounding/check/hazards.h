#pragma once

#include "core/temporal_plan.h"
#include "grounding/instantiate/ground_plan.h"

namespace loosen::grounding {

/// What the orderings of a temporal plan do not tell a dispatcher; see `Hazard`. They order the
/// points by what those do as planned, and a chain of them ends at a timed literal.
[[nodiscard]] std::vector<Hazard> hazards_of(const GroundPlan& plan, const TemporalPlan& compiled);

}  // namespace loosen::grounding
