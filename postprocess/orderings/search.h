#pragma once

#include "postprocess/orderings/local_search.h"

namespace loosen::orderings {

/// Searches for the valid order with the fewest pairs, inside `within` if that is given, part by
/// part where the task has parts. `task` is simplified, and `best` holds a valid order. Anytime.
void search_fewest(const Task& task, const std::optional<Order>& within, Best& best);

}  // namespace loosen::orderings
