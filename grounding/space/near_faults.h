#pragma once

#include "grounding/instantiate/ground_plan.h"

namespace loosen::grounding {

/// All objects, and first those that a repair of the plan is likeliest to need. It only steers.
///
/// The steps run by force in the order of the trace. First come the objects of the literals that a
/// step or the goal then lacks, and of the steps around each such fault. The others follow breadth
/// first, by the facts of the initial state and the steps that they share. Objects that the plan
/// does not name may be the spares that a lost step used, and so take every other place at first.
[[nodiscard]] std::vector<std::uint32_t> objects_near_faults(const GroundPlan& plan,
                                                             const Trace& trace);

}  // namespace loosen::grounding
