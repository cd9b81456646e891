#pragma once

#include "grounding/load/user_rules.h"

namespace loosen::grounding {

/// Settles what the options leave open by what the plan file says, and reads the side files. `plan`
/// has the written steps.
///
/// Throws parser::InputError for a faulty rule, and for a demand of the plan file that no result
/// would keep.
[[nodiscard]] UserRules rules_for_input(const GroundPlan& plan, parser::PlanSyntax written,
                                        LoadOptions options, std::vector<Warning>& warnings);

/// False if the steps have no durations, or all have the one token that planners print for an
/// instantaneous step: 0, epsilon or 1.
[[nodiscard]] bool states_durations(const parser::PlanSyntax& written);

}  // namespace loosen::grounding
