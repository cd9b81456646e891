#pragma once

#include "core/temporal_plan.h"

namespace loosen::temporal {

/// What makes all schedules of a stored order valid.
struct Completion {
  /// The links that it lacks. They hold in its schedule if their gaps are cut to fit.
  std::vector<Link> missing;
  /// Those of its free pairs that may really run in either order.
  std::vector<Apart> apart{};
};

/// Checks an order of which one schedule is known to be valid. `given` has that schedule, whose
/// trace is the plan's, and the order's links. `free_pairs` are the steps that the order claims may
/// run in either order but not at once: sorted, and each with the lower id first.
///
/// First the free pairs are ordered as in the schedule. What that order lacks are the linker's
/// links for this trace, less those that are only one way among several. Points that conflict must
/// be ordered in any case. But an `over all` condition needs no gap, and may have any supplier that
/// is ordered before it: the threats before the linker's supplier conflict with every producer, and
/// none comes between. And a resource keeps its capacity if its steps form that many chains,
/// whichever those are. So an order that the linker drew for another trace lacks none.
///
/// The order is then definite and valid, and `mld` tries to free just the claimed pairs again. What
/// it keeps is missing unless the given links imply it. Past the limit of `mld`, no pair is free.
[[nodiscard]] Completion complete_order(const TemporalPlan& plan, const TemporalSolution& given,
                                        std::vector<Arc> free_pairs);

}  // namespace loosen::temporal
