#pragma once

#include "postprocess/search_options.h"

namespace loosen {

/// A minimum parallel reordering (Definition 6.1): the valid order with the shortest execution. It
/// is definite. NP-hard; anytime, and never longer than PRF's. Throws NoSchedule if it cannot meet
/// the deadlines.
[[nodiscard]] Solution reorder_makespan(const ParallelPlan& plan,
                                        const SearchOptions& options = {});

}  // namespace loosen
