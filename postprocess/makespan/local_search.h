#pragma once

#include "postprocess/makespan/sequencing.h"
#include "postprocess/search/portfolio.h"

namespace loosen::sequencing {

/// Anneals the whole sequence, in ever longer rounds; a long plan is annealed window by window.
[[nodiscard]] search::Improver make_local_search(const Task& task, Best& best, std::uint64_t seed);

}  // namespace loosen::sequencing
