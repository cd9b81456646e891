#pragma once

#include "core/plan.h"

namespace loosen {

/// The algorithm of Veloso, Pérez and Carbonell (Bäckström 1998, Figure 11): each condition comes
/// from its latest producer. An effect is primary if it is the one that supplies a step or the
/// goal. It needs a total order, so it takes a partial one's lowest-first linearisation.
/// Near-linear.
[[nodiscard]] ParallelPlan deorder_vpc(const ParallelPlan& plan);

}  // namespace loosen
