#pragma once

#include <optional>

#include "loosen/core/plan.h"
#include "loosen/core/uses.h"

namespace loosen {

/// Calls `visit(atom)` on each atom over which two sorted access lists clash.
template <class Visit>
void for_each_clash(std::span<const Access> one, std::span<const Access> other, const Visit& visit) {
  if (one.size() > other.size()) std::swap(one, other);
  for (const Access access : one) {
    const auto match = std::lower_bound(other.begin(), other.end(), Access{access.atom, Mode::exclusive});
    if (match != other.end() && match->atom == access.atom && clash(access.mode, match->mode)) visit(access.atom);
  }
}

/// Splits an atom's touchers into runs that may overlap within themselves, and calls `visit(run, next run)`.
/// Ordering each run before the next orders every clashing pair.
template <class Visit>
void for_each_handover(std::span<const Toucher> touchers, const Visit& visit) {
  if (touchers.size() < 2) return;
  std::vector<StepId> previous;
  std::vector<StepId> run;
  for (std::size_t i = 0; i < touchers.size(); ++i) {
    run.push_back(touchers[i].step);
    if (i + 1 < touchers.size() && !clash(touchers[i].mode, touchers[i + 1].mode)) continue;
    if (!previous.empty()) visit(previous, run);
    previous.swap(run);
    run.clear();
  }
}

/// The relation `#`: the two steps must not overlap.
[[nodiscard]] bool non_concurrent(const Task& task, StepId one, StepId other);

/// Orders every `#` pair as `sequence` does. Linear in the accesses.
[[nodiscard]] Order order_conflicts(const Task& task, std::span<const StepId> sequence);

/// True if every `#` pair is ordered (Definition 5.1).
[[nodiscard]] bool is_definite(const ParallelPlan& plan);

/// The `#` pairs that the order leaves open, lower id first and sorted; nothing if there are more than `limit`.
[[nodiscard]] std::optional<std::vector<Arc>> unordered_conflicts(const ParallelPlan& plan, std::size_t limit);

}  // namespace loosen
