#pragma once

#include "postprocess/contexts/sequence_graph.h"

namespace loosen::contexts {

/// Removes orderings from a solution until none can go in any context. One stays if the schedule
/// would miss a deadline or end after `longest` without it, as it may where the looser order has
/// more conflicts. If the graph is not complete, the solution comes back as it is.
[[nodiscard]] Solution minimal_in_all_contexts(Solution solution, const Contexts& contexts,
                                               const SequenceGraph& graph, Time longest);

}  // namespace loosen::contexts
