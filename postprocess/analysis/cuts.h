#pragma once

#include "core/task.h"

namespace loosen::analysis {

/// The steps between two cuts, and what must hold after them.
struct Stretch {
  std::vector<StepId> steps;
  std::vector<Literal> goal;
};

/// Divides a valid sequence at the *cuts* that it can find: points that every valid order passes
/// through. At a cut,
///
/// 1. every valid order has all the earlier steps before all the later ones; and
/// 2. each literal that a later step or the goal needs has the same value in all of them.
///
/// A stretch starts in the state that `sequence` has there. Its goal is those literals that it
/// writes, that are needed later, and that `sequence` leaves true. By 1 and 2, any valid order of
/// the task is valid on each stretch. Conversely, any valid order of a stretch leaves true all that
/// the next ones start from and need, and no step is hindered by a literal that is true.
///
/// Both are shown from orderings that take one pass to find; cuts.cpp has the rules. Near-linear.
[[nodiscard]] std::vector<Stretch> stretches_between_cuts(const Task& task,
                                                          std::span<const StepId> sequence);

}  // namespace loosen::analysis
