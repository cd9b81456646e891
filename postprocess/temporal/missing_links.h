#pragma once

#include "loosen/core/temporal_plan.h"

namespace loosen::temporal {

using StepRelation = std::function<bool(StepId, StepId)>;

/// What an order says of the pairs of steps that it has freed; see mld.h. It is not checked.
struct TrustedPairs {
  /// They interact, and may run in either order.
  StepRelation take_turns;
  /// They take turns, or are free but for a rule of the user's.
  StepRelation are_apart;
  bool has_turns = false;
};

/// The links that an order lacks for all its schedules to be valid, where one is known to be.
/// `given` has that schedule, whose trace is the plan's, and the order's links. The links hold in
/// the schedule if their gaps are cut to fit.
///
/// They are the linker's for this trace, less those that are only one way among several. Points
/// that conflict must be ordered in any case. But an `over all` condition needs no gap, and may
/// have any supplier that is ordered before it: the threats before the linker's supplier conflict
/// with every producer, and none comes between. And a resource keeps its capacity if its steps form
/// that many chains, whichever those are. So an order that the linker drew for another trace lacks
/// none.
///
/// The linker leaves out what chains of its links imply, and a freed pair breaks such a chain. So
/// if there is one, every pair of interacting points is looked at, within the limit of `mld`.
[[nodiscard]] std::vector<Link> missing_links(const TemporalPlan& plan,
                                              const TemporalSolution& given,
                                              const TrustedPairs& trusted);

}  // namespace loosen::temporal
