#pragma once

#include "postprocess/makespan/lower_bounds.h"

namespace loosen::sequencing {

/// Closes the gap between the two bounds on the makespan with SAT, until they meet or the search
/// should stop.
///
/// A *probe* asks whether any valid sequence ends by a limit. A yes is a better solution. A no
/// raises the lower bound to the next multiple of the quantum, as every makespan is one; at the
/// horizon it proves that no schedule meets the deadlines. Nothing else moves a bound, so the
/// choice of limits bears only on speed.
///
/// Two probes take turns, each a SAT call of bounded effort. The high one asks just below the best
/// solution, where a no ends the search. The low one asks some quanta (the *stride*) above the
/// lower bound, where answers come sooner; the stride grows while they do.
void close_gap(const LowerBounds& bounds, Best& best, const search::Yield& yield);

}  // namespace loosen::sequencing
