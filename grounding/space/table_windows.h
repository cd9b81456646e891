#pragma once

#include "loosen/grounding/space/table_formulas.h"

namespace loosen::grounding {

/// When a step of this duration can start, as far as its conditions on atoms go that only timed
/// literals change. Empty if it has no such condition, and nothing if there is no such time.
[[nodiscard]] std::optional<std::vector<operators::Window>> start_windows(
    const GroundPlan& all, StepId step, Time duration, Time epsilon, const TableFormulas& formulas);

/// False if the step depends on a timed literal in a way that no window can express: in a
/// disjunction, an effect's condition or a number.
[[nodiscard]] bool windows_say_all(const GroundPlan& all, StepId step,
                                   const TableFormulas& formulas);

}  // namespace loosen::grounding
