#pragma once

#include "postprocess/search_options.h"

namespace loosen {

/// A minimum parallel deordering (Definition 6.1): the valid part of the plan's order with the
/// shortest execution. It may leave `#` pairs unordered, which lets it beat PRF. NP-hard; anytime,
/// and never longer than PRF's. Throws NoSchedule if it cannot meet the deadlines.
[[nodiscard]] Solution deorder_makespan(const ParallelPlan& plan,
                                        const SearchOptions& options = {});

}  // namespace loosen
