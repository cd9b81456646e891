#pragma once

#include "core/temporal_plan.h"
#include "postprocess/search_options.h"

namespace loosen {

/// Searches all orders of the start and end points for the shortest schedule. Each order that
/// counts is simulated, which works out durations that depend on the state, and scheduled as by
/// `deorder_temporal`, whose result it never exceeds. It stops when only epsilon gaps lie between
/// the result and the lower bound, at the time limit, or when neither can be moved. Throws
/// NoSchedule.
[[nodiscard]] TemporalSolution reorder_temporal(const TemporalPlan& plan,
                                                const SearchOptions& limits = {});

namespace temporal {

/// The order of the points that the same search finds.
[[nodiscard]] Trace shortest_trace(const TemporalPlan& plan, const SearchOptions& limits);

}  // namespace temporal
}  // namespace loosen
