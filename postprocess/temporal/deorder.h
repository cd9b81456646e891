#pragma once

#include "core/tolerances.h"
#include "postprocess/search_options.h"
#include "postprocess/temporal/network.h"

namespace loosen {

/// PRF over start and end points, then the earliest schedule of the resulting simple temporal
/// network. Required concurrency and time windows survive; where they only do with a smaller
/// epsilon, it takes one. Throws NoSchedule if this order of the points cannot meet the task's
/// constraints.
[[nodiscard]] TemporalSolution deorder_temporal(const TemporalPlan& plan,
                                                const SearchOptions& options = {});

namespace temporal {

/// The gaps to try, widest first.
[[nodiscard]] std::vector<Gaps> gap_ladder(Time epsilon);

/// The plan's own trace, with the widest gaps for which it has a schedule.
struct Deordering {
  Gaps gaps;
  /// It owns the run's footprints.
  std::unique_ptr<Simulation> simulation;
  Run run;
  TemporalSolution solution;
};

[[nodiscard]] std::optional<Deordering> fit_gaps(const TemporalPlan& plan);
/// The same, or else it throws NoSchedule.
[[nodiscard]] Deordering deordering_of(const TemporalPlan& plan);

/// VAL checks durations to within the epsilon that it is given.
[[nodiscard]] inline Time duration_tolerance(Gaps gaps) {
  if (gaps.keeps_durations) return tolerance::kept_duration;
  return std::min(gaps.conflict, default_epsilon) / 2 + 1;
}

/// Throws NoSchedule with what is wrong with the trace. `verdict` opens the message.
[[noreturn]] void fail_schedule(const TemporalPlan& plan, const Trace& trace,
                                const std::string& verdict);

}  // namespace temporal
}  // namespace loosen
