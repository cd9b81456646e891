#pragma once

#include "postprocess/search/incumbent.h"

/// One solver serves reordering, deordering and scheduling: it finds the valid sequence with the
/// shortest *list schedule*, in which each step starts as soon as the earlier steps that it
/// conflicts with have ended, and a unit of each of its resources is free.
///
/// Nothing is lost by that. Any execution, sorted by start, is a valid sequence, and by induction
/// its list schedule starts no step later. That holds for a resource too: fewer earlier steps than
/// its capacity ran at the step's start in the execution, and none ends later now. Conversely a
/// list schedule is an execution, because steps that it lets overlap do not conflict, and so
/// commute. The solver works on `analysis::simplified`, which has the same orders and schedules.
///
/// Upper bounds come from local_search.h, lower bounds from lower_bounds.h, and gap_closing.h
/// brings the two together, with the help of side_prover.h. A task that can be split is searched
/// part by part; see analysis/parts.h.
namespace loosen::sequencing {

using Sequence = std::vector<StepId>;
using Best = search::Incumbent<Sequence>;

struct Answer {
  /// If `feasible` is false, the one found that misses the deadlines by the least.
  Sequence sequence;
  bool feasible = true;
  /// If `feasible` is false, `proved` says that no sequence meets the deadlines.
  Optimality optimality;
};

/// Anytime, and exact given time. `start` is a valid sequence. With `first_will_do` it stops at the
/// first sequence that meets the deadlines.
[[nodiscard]] Answer shortest_sequence(const Task& original, const Sequence& start,
                                       const SearchOptions& options, bool first_will_do = false);

/// Local search alone, which stops at a makespan of `enough` or after this many slices. It reads no
/// clock, so it always gives the same result. `start` is a valid sequence that meets the deadlines.
[[nodiscard]] Sequence improved_sequence(const Task& original, const Sequence& start, Time enough,
                                         int slices);

/// Of a list schedule. Less is better.
struct Rating {
  Time lateness = 0;
  Time makespan = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 sees a 0 in the generated code.
  friend auto operator<=>(const Rating&, const Rating&) = default;
};

[[nodiscard]] Rating rating_of(const Task& task, const Sequence& sequence);

/// A valid order that has the sequence's list schedule. It orders every conflict, unless that takes
/// a great many more arcs than causal links do; the schedule then keeps the others apart.
[[nodiscard]] Order order_of(const Task& task, const Sequence& sequence);

/// Schedules a valid sequence and offers it.
void offer(const Task& task, const Sequence& sequence, Best& best);

}  // namespace loosen::sequencing
