#pragma once

#include "core/plan.h"

namespace loosen {

/// Keeps exactly the orderings between steps that must not overlap (Bäckström 1998, Figure 10).
/// Steps that may overlap commute, and every linearisation of the result comes from the input's by
/// exchanging such neighbours, so it is valid. For a definite input the result is its minimum
/// definite deordering. A `#` pair that the input leaves open is ordered as in its lowest-first
/// linearisation, so the result is always definite. Linear in the plan's literals: only the latest
/// readers and writers of an atom get an arc.
[[nodiscard]] ParallelPlan deorder_prf(const ParallelPlan& plan);

}  // namespace loosen
