#pragma once

#include "core/plan.h"

namespace loosen {

/// The algorithm of Kambhampati and Kedar (Bäckström 1998, Figure 13): each condition comes from
/// its earliest producer with no threat between. In a partial order that producer must already
/// precede the consumer, and white knights are kept where no single producer will do. Near-linear
/// for a total order.
[[nodiscard]] ParallelPlan deorder_kk(const ParallelPlan& plan);

}  // namespace loosen
