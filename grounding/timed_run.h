#pragma once

#include "loosen/core/simulation.h"
#include "loosen/grounding/evaluator.h"
#include "loosen/grounding/ground_plan.h"

namespace loosen::grounding {

/// Points this close are one happening.
inline constexpr Time simultaneous = 9;

struct Timing {
  Time start = 0;
  /// If empty, the shortest that the action allows.
  std::optional<Time> duration;
  /// How far the duration may be from what the action allows.
  Time tolerance = default_epsilon;
};

struct TimedRun {
  Trace trace;
  /// By step.
  std::vector<Time> durations;
  std::vector<double> costs;
  Time makespan = 0;
  Evaluator final_state;
};

/// Runs a timed plan by the rules of PDDL 2.1 and 2.2; the goal must hold after the last timed literal.
/// Points less than 0.00001 apart are one happening, and must not conflict. Throws InvalidPlan.
[[nodiscard]] TimedRun run_timed(GroundPlan& plan, const std::vector<Timing>& timings);

/// The timed literals' points, by time.
[[nodiscard]] std::vector<std::pair<Time, Point>> timed_points(const GroundPlan& plan);

}  // namespace loosen::grounding
