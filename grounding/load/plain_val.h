#pragma once

#include "grounding/simulate/timed_run.h"

namespace loosen::grounding {

/// False if VAL without options is sure to reject the plan at these times, for joining two points
/// that conflict. Then its result may have the usual epsilon of 0.001, and otherwise needs more.
///
/// VAL sorts the points, and takes all that are at most 0.001 after the first for one happening. It
/// computes in doubles, so a gap of just 0.001 passes at some times and not at others; this does
/// the same sums. Conditional effects are left out, which errs towards the larger epsilon.
[[nodiscard]] bool may_pass_plain_val(const GroundPlan& plan, const std::vector<Timing>& timings);

}  // namespace loosen::grounding
