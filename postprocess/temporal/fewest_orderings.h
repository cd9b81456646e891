#pragma once

#include "core/temporal_plan.h"
#include "postprocess/search_options.h"

/// Searches for the fewest pairs of steps of which one must end before the other starts. Both start
/// from `deorder_temporal_mld`, or past its size keep PRF's result. The bound is the number of
/// pairs that every valid schedule orders; see relaxation.h. They stop there, at the time limit, or
/// after many tries without a gain.
namespace loosen {

/// Frees pairs in other orders.
[[nodiscard]] TemporalSolution deorder_temporal_orderings(const TemporalPlan& plan,
                                                          const SearchOptions& options = {});

/// Also anneals the order of the points.
[[nodiscard]] TemporalSolution reorder_temporal_orderings(const TemporalPlan& plan,
                                                          const SearchOptions& options = {});

}  // namespace loosen
