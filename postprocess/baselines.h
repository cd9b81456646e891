#pragma once

#include "postprocess/search_options.h"

/// Every search of a plan that is not temporal starts from the best result of the methods that need
/// none: PRF, KK, VPC and MLD, each with its DPPL schedule. It replaces its start only by something
/// better, and so never ends worse than they do, however large the plan and short the limit.
///
/// So these run past the time limit, but for MLD on a large plan. An interrupt skips all after KK.
/// If `within` is given, only results that keep within that order count. It must contain KK's.
namespace loosen {

/// A valid sequence whose list schedule misses the deadlines by no more than any of their
/// schedules, and among equals is no longer. The plan's own is preferred.
[[nodiscard]] std::vector<StepId> shortest_baseline(const ParallelPlan& plan,
                                                    const std::optional<Order>& within,
                                                    const SearchOptions& options);

/// Their distinct orders, at least one, with the fewest ordered pairs first.
[[nodiscard]] std::vector<Order> baseline_orders(const ParallelPlan& plan,
                                                 const std::optional<Order>& within,
                                                 const SearchOptions& options);

}  // namespace loosen
