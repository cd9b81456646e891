#pragma once

#include "postprocess/analysis/structure.h"

namespace loosen::orderings {

/// A step, and some others of which every valid order leaves at most one unordered with it.
struct PairClique {
  StepId step;
  std::vector<StepId> others;
};

/// Groups that share no pair of steps. A hand that picks up a ball can be unordered with any one of
/// the other hand's picks, but never with two, and a solver would need exponential time to see it.
///
/// An order has a linearisation that runs a step's predecessors, and then all the steps that are
/// unordered with it, with nothing else among them. So if two steps are both unordered with it, one
/// can be reached from the other by steps that are not `always_ordered` with it. This tests that
/// without deletes, from all literals but those that the first is known to leave false. A group is
/// a clique of steps of which neither reaches the other.
[[nodiscard]] std::vector<PairClique> pair_cliques(const analysis::Structure& structure,
                                                   const search::Bounds& bounds);

}  // namespace loosen::orderings
