#pragma once

#include "core/bits.h"
#include "core/task.h"
#include "postprocess/search/incumbent.h"

namespace loosen::analysis {

/// Pairs of literals that no sequence of the task's own steps makes true together (the h² test).
///
/// It collects the pairs that may hold together. Those of the initial state may. If a step's
/// conditions may hold pairwise, each of its products may hold with its other products, and with
/// any literal that it does not threaten and that may hold with all its conditions. By induction on
/// a sequence, every pair in a state that it reaches is collected. So at the fixed point, a pair
/// that was not collected holds in no such state: it is a *mutex*.
///
/// Each pass takes steps * literals / 64. Only the fixed point is sound, so if the search stops
/// first, or the task is too large, it claims no mutex.
class Mutexes {
 public:
  /// `sequence` only sets the order of a pass; a valid one needs the fewest.
  Mutexes(const Task& task, std::span<const StepId> sequence, const search::Bounds& bounds);

  [[nodiscard]] bool empty() const { return excluded_.empty(); }
  /// Among the literals that something consumes. Not for an empty relation.
  [[nodiscard]] const Bits& excluded_by(Literal literal) const { return excluded_[literal]; }
  [[nodiscard]] Bits excluded_by(std::span<const Literal> literals) const;

 private:
  std::size_t size_;
  BitMatrix excluded_;
};

}  // namespace loosen::analysis
