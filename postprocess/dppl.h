#pragma once

#include "core/plan.h"

namespace loosen {

/// The earliest schedule (Bäckström 1998, Figure 9), which is the shortest for a definite plan
/// without resources. Elsewhere it is the better of two list schedules: in the order of the steps'
/// ids, and by their earliest starts. It may miss deadlines. Linear in the arcs and accesses, plus
/// a sort.
[[nodiscard]] Schedule schedule_dppl(const ParallelPlan& plan);

}  // namespace loosen
