#pragma once

#include "grounding/relax/linear_objective.h"

namespace loosen::grounding {

/// A lower bound on the objective over all plans, in millionths, that needs no grounding. Nothing
/// if some schema may lower the objective. It takes time linear in the problem.
///
/// A *landmark* here is an atom with some arguments left open, of which no instance holds at first
/// and every plan adds one (Wichlacz, Höller and Hoffmann 2022). A goal that is false at first is
/// one. So is an atom that all ways to add a landmark need, if no instance holds at first.
///
/// Landmarks with the same predicate and the same open places form a *class*. They have no instance
/// in common, so one add effect serves at most one of a class. Each class gets a price such that no
/// schema costs less than the prices of its add effects together. A plan then costs at least the
/// sum of all landmarks' prices. It also lasts as long as the quickest way to add any one of them.
///
/// `instant` is the least that an instantaneous step lasts.
[[nodiscard]] std::optional<std::int64_t> lifted_bound(GroundTask& task,
                                                       const LinearObjective& objective,
                                                       Time instant);

}  // namespace loosen::grounding
