#pragma once

#include "postprocess/contexts/sequence_graph.h"
#include "postprocess/contexts/work_limit.h"

namespace loosen::contexts {

struct TimedSequence {
  Sequence sequence;
  /// By step. It holds others up until its end.
  std::vector<Time> starts;
  std::vector<Time> ends;
  Time makespan = 0;
};

struct ScheduleRequest {
  /// Transitive.
  Relation order;
  /// Pairs that must not overlap even where they do not conflict; empty, or symmetric.
  Relation apart;
  Time to_beat = never;
  /// The first schedule that ends by then will do.
  Time enough = 0;
};

/// The shortest schedule of any valid sequence that keeps the request and the deadlines, by branch
/// and bound; the best so far if the work runs out. `relaxed` is that of the graph's contexts.
///
/// Steps that overlap do not conflict, so they commute. Sorting a schedule by start therefore gives
/// a valid sequence in which each step does the same, and whose list schedule starts no step later.
/// Repeating that ends in a sequence that is sorted by its own list schedule. Only those are tried.
[[nodiscard]] std::optional<TimedSequence> shortest_in_graph(const SequenceGraph& graph,
                                                             const Task& relaxed,
                                                             const ScheduleRequest& request,
                                                             WorkLimit& work);

}  // namespace loosen::contexts
