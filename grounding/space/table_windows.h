#pragma once

#include "loosen/grounding/space/table_formulas.h"

namespace loosen::grounding {

/// When a step of this duration can start, as far as its conditions on atoms go that only timed
/// literals change. Empty if it has no such condition, and nothing if there is no such time.
[[nodiscard]] std::optional<std::vector<operators::Window>> start_windows(
    const GroundPlan& all, StepId step, Time duration, Time epsilon, const TableFormulas& formulas);

}  // namespace loosen::grounding
