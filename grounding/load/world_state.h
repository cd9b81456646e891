#pragma once

#include "grounding/load/input_plan.h"

namespace loosen::grounding {

struct WorldState {
  Facts facts;
  Values values;
};

/// The state after the first points of some trace of the plan, such as that of `action_plan`. They
/// must end a happening. Throws InvalidPlan if they do not run.
[[nodiscard]] WorldState state_after(const InputPlan& input, std::span<const Event> prefix);

}  // namespace loosen::grounding
