#pragma once

#include "postprocess/search/portfolio.h"

namespace loosen::orderings {

using Best = search::Incumbent<Order>;

/// Makes a valid order minimal, and offers it.
void offer(const Task& task, const Order& order, Best& best);

/// Inside `within`, adds orderings at random and runs MLD again. Without it, also anneals a
/// sequence by the ordered pairs that KK leaves of it.
[[nodiscard]] search::Improver make_local_search(const Task& task,
                                                 const std::optional<Order>& within, Best& best,
                                                 std::uint64_t seed);

}  // namespace loosen::orderings
