#pragma once

#include "grounding/load/input_plan.h"

namespace loosen::grounding {

/// The files that `input` was loaded from, and its steps before any was removed or changed.
[[nodiscard]] Origin origin_of(const InputPlan& input, Detail detail);

}  // namespace loosen::grounding
