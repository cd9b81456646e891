#pragma once

#include "postprocess/contexts/aim.h"
#include "postprocess/contexts/stepper.h"
#include "postprocess/search/random.h"
#include "postprocess/search_options.h"

namespace loosen::contexts {

/// A short local search for a promising context, with a fixed amount of work.
///
/// A reordering anneals the valid sequence `start` by the full rules, so the effects that fire and
/// the order of the updates change with it. Where the order counts and not just the conflicts, it
/// then tries other reasons for the steps' conditions. A context is rated by its list schedule or
/// by MLD, which only steers: the caller still has to solve it.
///
/// Returns the best context with an order that is valid in it, or nothing if it beat no start.
[[nodiscard]] std::optional<ParallelPlan> walk(const Contexts& contexts, const Aim& aim,
                                               Sequence start, search::Random& random,
                                               const SearchOptions& options);

}  // namespace loosen::contexts
