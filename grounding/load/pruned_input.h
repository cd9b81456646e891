#pragma once

#include "grounding/load/input_plan.h"

namespace loosen::grounding {

/// The input's actions, with its points in one valid order.
[[nodiscard]] ActionPlan action_plan(const InputPlan& input);

/// The input with only the `kept` steps, compiled anew, since their conditions may now hold for
/// other reasons. `rest` is their valid subplan of `action_plan(input)`. `proved` says that none is
/// cheaper in that order; the result repeats it only if that covers every order that the input
/// allows.
[[nodiscard]] InputPlan pruned_input(const InputPlan& input, const ActionPlan& rest,
                                     const std::vector<bool>& kept, bool proved);

}  // namespace loosen::grounding
