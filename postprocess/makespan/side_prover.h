#pragma once

#include "postprocess/makespan/sequencing.h"
#include "postprocess/search/portfolio.h"

namespace loosen::sequencing {

/// For the plans on which SAT is lost. It tries slot_search.h if few steps can overlap, and
/// agent_search.h otherwise. It has bounds of its own, so it may run on any thread.
[[nodiscard]] search::Improver make_side_prover(const Task& task, const Sequence& valid,
                                                Best& best);

}  // namespace loosen::sequencing
