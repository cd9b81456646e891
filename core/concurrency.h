#pragma once

#include <optional>

#include "core/conflict_runs.h"
#include "core/plan.h"
#include "core/uses.h"

namespace loosen {

/// Calls `visit(atom)` on each atom over which two sorted access lists clash.
template <class Visit>
void for_each_clash(std::span<const Access> one, std::span<const Access> other,
                    const Visit& visit) {
  if (one.size() > other.size()) std::swap(one, other);
  for (const Access access : one) {
    const auto match =
        std::lower_bound(other.begin(), other.end(), Access{access.atom, Mode::exclusive});
    if (match != other.end() && match->atom == access.atom && clash(access.mode, match->mode))
      visit(access.atom);
  }
}

[[nodiscard]] inline bool accesses_clash(std::span<const Access> one,
                                         std::span<const Access> other) {
  bool found = false;
  for_each_clash(one, other, [&](Atom) { found = true; });
  return found;
}

/// Calls `visit(run, next run)` on the conflict runs of an atom's accessors; see ConflictRuns.
/// `runs` only lends its memory, which saves allocations in a loop over many atoms.
template <class Visit>
void for_each_handover(std::span<const Accessor> accessors, ConflictRuns<StepId>& runs,
                       const Visit& visit) {
  if (accessors.size() < 2) return;
  runs.clear();
  for (std::size_t i = 0; i < accessors.size(); ++i) {
    runs.add(accessors[i].step, accessors[i].mode);
    const bool is_complete = i + 1 == accessors.size() || runs.ends_run(accessors[i + 1].mode);
    if (is_complete && !runs.previous().empty()) visit(runs.previous(), runs.latest());
  }
}

template <class Visit>
void for_each_handover(std::span<const Accessor> accessors, const Visit& visit) {
  ConflictRuns<StepId> runs;
  for_each_handover(accessors, runs, visit);
}

/// The relation `#`: the two steps must not overlap.
[[nodiscard]] bool non_concurrent(const Task& task, StepId one, StepId other);

/// Orders every `#` pair as `sequence` does. Linear in the accesses.
[[nodiscard]] Order order_conflicts(const Task& task, std::span<const StepId> sequence);
/// The same, or nothing if long runs that follow each other take more arcs than this.
[[nodiscard]] std::optional<Order> order_conflicts(const Task& task,
                                                   std::span<const StepId> sequence,
                                                   std::size_t most_arcs);

/// True if the order settles every conflict among the accessors of one atom, which follow a
/// linearisation of it.
[[nodiscard]] bool orders_all_conflicts(const Order& order, std::span<const Accessor> accessors,
                                        ConflictRuns<StepId>& runs);

/// True if every `#` pair is ordered (Definition 5.1).
[[nodiscard]] bool is_definite(const ParallelPlan& plan);

/// The `#` pairs that the order leaves open, lower id first and sorted; nothing if there are more
/// than `limit`.
[[nodiscard]] std::optional<std::vector<Arc>> unordered_conflicts(const ParallelPlan& plan,
                                                                  std::size_t limit);

}  // namespace loosen
