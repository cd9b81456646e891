#pragma once

#include "grounding/simulate/timed_run.h"
#include "parser/plan_syntax.h"

/// Planners round the times that they print, and some round away the gaps between dependent points.
namespace loosen::grounding {

/// How far a written duration may be from the one that its action allows.
[[nodiscard]] Time duration_tolerance(const parser::PlanStep& step);

struct Unrounding {
  /// Otherwise an order is valid if all its points can happen.
  bool needs_goal = true;
  /// The times are exact, and only the order of points that share one is open.
  bool only_ties = false;
};

/// For a timed plan that fails as printed: a valid order of its points which goes against their
/// times only where those are within rounding of each other. Ends go before starts where that
/// works. Greedy, so it may miss one.
[[nodiscard]] std::optional<Trace> order_rounded_points(const GroundPlan& plan,
                                                        const parser::PlanSyntax& written,
                                                        const std::vector<Timing>& timings,
                                                        Unrounding unrounding);

}  // namespace loosen::grounding
