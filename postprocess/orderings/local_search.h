#pragma once

#include "postprocess/search/portfolio.h"

namespace loosen::orderings {

using Best = search::Incumbent<Order>;

/// Makes a valid order minimal, and offers it.
void offer(const Task& task, const Order& order, Best& best);

/// Anneals a sequence by the ordered pairs that KK leaves of it.
[[nodiscard]] search::Improver make_local_search(const Task& task, Best& best, std::uint64_t seed);

}  // namespace loosen::orderings
