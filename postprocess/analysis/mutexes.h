#pragma once

#include "loosen/core/bits.h"
#include "loosen/core/task.h"
#include "loosen/postprocess/search/incumbent.h"

namespace loosen::analysis {

/// Pairs of literals that no sequence of the task's own steps makes true together (the h² test).
/// Each pass takes steps * literals / 64. If the search stops first, or the task is too large, it claims none.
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
