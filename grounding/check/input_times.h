#pragma once

#include "grounding/load/input_plan.h"

namespace loosen::grounding {

/// What `validate` asks beyond loading. Throws InvalidPlan if the times that the plan came with, or
/// the closest it has, let conflicting steps overlap or break a constraint. If the options have an
/// epsilon, dependent points must be that far apart.
void check_input_times(const InputPlan& input);

}  // namespace loosen::grounding
