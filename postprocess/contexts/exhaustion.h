#pragma once

#include "postprocess/contexts/aim.h"
#include "postprocess/contexts/sequence_graph.h"

/// Branch and bound over all contexts at once.
///
/// Every valid order contains the pairs that all valid sequences share, so the search
/// starts from those. If an order has a linearisation that leaves the graph, each valid order that
/// contains it must turn round a pair of that prefix. The search tries each such pair, and bars it
/// from the later branches. So it reaches a part of every valid order, unless a bound cuts it off,
/// and more orderings never improve either objective.
///
/// Which effects fire may vary among the linearisations of an order. A result then keeps apart all
/// steps that conflict in any of them, so that every execution is safe. Where that costs time, the
/// search goes on to stricter orders. The bound does not count on it.
namespace loosen::contexts {

struct Exhaustion {
  /// No result in any context is below it; `never` if none meets the deadlines.
  std::int64_t lower_bound = 0;
  /// False if the work ran out.
  bool is_complete = false;
  /// The best valid order found, if any is below the value to beat.
  std::optional<Order> order;
  /// A linearisation of it whose list schedule meets the deadlines, and for the makespan has that
  /// value.
  Sequence sequence;
};

/// The graph is complete, and `relaxed` is that of its contexts. The work has a fixed limit.
[[nodiscard]] Exhaustion exhaust(const SequenceGraph& graph, const Task& relaxed, const Aim& aim,
                                 std::int64_t to_beat, const SearchOptions& options);

}  // namespace loosen::contexts
