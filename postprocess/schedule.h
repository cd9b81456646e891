#pragma once

#include "postprocess/search_options.h"

namespace loosen {

/// The minimum parallel execution of the order as given (Definition 5.7). NP-hard unless the plan
/// is definite. Anytime, and never longer than `schedule_dppl`. Throws NoSchedule if it cannot meet
/// the deadlines.
[[nodiscard]] Solution shortest_schedule(const ParallelPlan& plan,
                                         const SearchOptions& options = {});

/// What a bound of `shortest_schedule` takes as fixed, if anything. Without blocks it needs none of
/// the task's conditions, so it may be exact where the task is not.
[[nodiscard]] std::optional<Choices> choices_for_schedule(const ParallelPlan& plan);

/// A schedule for a method's result: DPPL's, unless that misses a deadline, in which case it
/// searches until one meets them all. Throws NoSchedule.
[[nodiscard]] Solution feasible_schedule(const ParallelPlan& plan,
                                         const SearchOptions& options = {});

/// The same order with a schedule that ends by `enough`, or else the shortest that a brief search
/// finds. The search reads no clock, so it always gives the same result. The solution must meet its
/// deadlines.
[[nodiscard]] Solution shortened(Solution solution, Time enough);

/// Throws NoSchedule, naming the deadline that `nearest` misses by the most and the chain of steps
/// that leads there. `scope` completes "no schedule of ...".
[[noreturn]] void fail_deadlines(const Solution& nearest, bool proved, const std::string& scope);

}  // namespace loosen
