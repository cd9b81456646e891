#pragma once

#include "pipeline/commands.h"

namespace loosen::pipeline {

/// As `validate`, but instantaneous steps run as a method's input does: as early as their order and
/// the rules allow, unless the durations are their own.
[[nodiscard]] Validation measure(const Inputs& inputs, const Options& options);

/// What `validate` asks of a plan that has been loaded. Throws InvalidPlan.
void check_claimed_times(const grounding::InputPlan& input, const Options& options);

}  // namespace loosen::pipeline
