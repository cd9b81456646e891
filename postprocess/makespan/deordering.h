#pragma once

#include "postprocess/makespan/sequencing.h"

namespace loosen::sequencing {

/// What a deordering keeps within: the order of the plan, or with blocks one linearisation.
[[nodiscard]] Order order_to_keep(const ParallelPlan& plan);

/// As `shortest_sequence`, among the sequences whose schedules belong to a deordering of `input`,
/// a valid order. `start` is one of them.
[[nodiscard]] Answer shortest_deordering(const Task& task, const Order& input,
                                         const Sequence& start, const SearchOptions& options);

}  // namespace loosen::sequencing
