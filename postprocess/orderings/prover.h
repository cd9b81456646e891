#pragma once

#include "postprocess/analysis/structure.h"
#include "postprocess/orderings/local_search.h"
#include "postprocess/search/tuning.h"

namespace loosen::orderings {

/// Raises the lower bound on the ordered pairs of any valid order (inside `within`, if given) until
/// it meets a solution. `valid` is a valid sequence, and a linearisation of a part of `within`.
/// After `plain_turns`, it changes to a stronger formula, and later looks for routes
/// (flow/agents.h).
void prove(const Task& task, const std::optional<Order>& within, const std::vector<StepId>& valid,
           Best& best, const search::Yield& yield,
           std::size_t plain_turns = tuning::orderings_search::plain_turns,
           std::size_t turns_without_routes = tuning::orderings_search::turns_without_routes);

}  // namespace loosen::orderings
