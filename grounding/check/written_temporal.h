#pragma once

#include "grounding/load/input_plan.h"

namespace loosen::grounding {

/// Sets the pairs that a solution may keep `apart`, and finds the links that it then lacks for all
/// its schedules to be valid.
using MissingLinks = std::function<std::vector<Link>(TemporalSolution&)>;

/// A temporal JSON plan as a result, with its own order and times, and without a critical path.
///
/// Loading shows such a plan valid at its times only, and an executor will use others. So the
/// result also gets the missing links, with a warning. Its conflicts and its `delay` are worked out
/// anew.
[[nodiscard]] Report written_temporal_report(const InputPlan& input,
                                             const MissingLinks& find_missing, std::string method,
                                             Detail detail);

}  // namespace loosen::grounding
