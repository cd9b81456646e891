#pragma once

#include "postprocess/search_options.h"
#include "support/small_plans.h"

/// The optima of small plans, by trying everything. A makespan is `never` if no schedule meets the deadlines.
namespace loosen::testing {

/// Options under which a search always runs to its proof.
[[nodiscard]] SearchOptions patient(std::uint64_t seed = 0, std::size_t threads = 1);

/// Over every way to settle the `#` pairs.
[[nodiscard]] Time shortest_execution(const ParallelPlan& plan);
/// Over every valid sequence.
[[nodiscard]] Time shortest_reordering(const Task& task);
/// Over every way to settle the `#` pairs, keeping those that agree with the input.
[[nodiscard]] Time shortest_deordering(const ParallelPlan& plan);
/// Every valid partial order inside the plan's, whose steps must be numbered in a linearisation.
void for_each_deordering(const ParallelPlan& plan, const std::function<void(const ParallelPlan&)>& visit);

}  // namespace loosen::testing
