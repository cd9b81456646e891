#pragma once

#include "postprocess/search_options.h"

namespace loosen {

/// A minimum-constrained deordering (Definition 4.2): the valid part of the plan's order with the
/// fewest ordered pairs, white knights allowed. NP-hard; anytime, and never worse than MLD if there
/// is time for that. Throws NoSchedule if the order found has no schedule within the deadlines.
[[nodiscard]] Solution deorder_orderings(const ParallelPlan& plan,
                                         const SearchOptions& options = {});

/// A minimum-constrained reordering: the same over all valid orders.
[[nodiscard]] Solution reorder_orderings(const ParallelPlan& plan,
                                         const SearchOptions& options = {});

}  // namespace loosen
