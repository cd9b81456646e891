#pragma once

#include "core/task.h"
#include "grounding/simulate/evaluator.h"

namespace loosen::grounding {

/// What a snap produces, threatens and accesses when these effects fire; it consumes nothing yet.
/// Lists are sorted. Of an add and a delete of one atom the add wins, but the delete still counts
/// as an access.
[[nodiscard]] Step footprint(const GroundPlan& plan, const Snap& snap, std::span<const Atom> reads,
                             std::span<const std::uint32_t> fired);

/// Gives the step an access to each atom that it consumes. It lacks one where a summary stands for
/// the atom, and gains no conflict by it; see instantiate/reads.h.
void cover_consumed(Step& step);

[[nodiscard]] inline Step footprint(const GroundPlan& plan, Point point,
                                    std::span<const std::uint32_t> fired) {
  return footprint(plan, plan.snap(point), plan.reads(point), fired);
}

}  // namespace loosen::grounding
