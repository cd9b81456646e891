#pragma once

#include "loosen/postprocess/makespan/sequencing.h"

namespace loosen::sequencing {

/// As `shortest_sequence`, among the sequences whose schedules belong to a deordering of `input`,
/// a valid order.
[[nodiscard]] Answer shortest_deordering(const Task& task, const Order& input,
                                         const SearchOptions& options);

}  // namespace loosen::sequencing
