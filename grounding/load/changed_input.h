#pragma once

#include "grounding/load/input_plan.h"

namespace loosen::grounding {

/// The input with other steps, checked by the full rules and compiled anew. `plan` has them in a
/// sequence, and `starts` are their times if it is temporal. Throws InvalidPlan or LimitExceeded.
///
/// A step takes the id of a step of the input with the same action, or else of one that has the
/// same schema and at least half of its arguments; with `keeps_schemas`, of any with that schema.
/// It then inherits what the plan file says of that step. The others get ids after the input's
/// last.
[[nodiscard]] InputPlan changed_input(const InputPlan& input, const ActionPlan& plan,
                                      const Schedule& starts, bool keeps_schemas);

}  // namespace loosen::grounding
