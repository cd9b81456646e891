#pragma once

#include "grounding/load/user_rules.h"

namespace loosen::grounding {

/// The problem that a plan file is meant for. It reads the side files, and settles what the options
/// leave open by what the file says. `plan` has the written steps. Throws parser::InputError.
[[nodiscard]] Problem read_problem(const GroundPlan& plan, const parser::PlanSyntax& written,
                                   LoadOptions options, std::vector<Warning>& warnings);

/// Throws parser::InputError for a demand that no result would keep.
[[nodiscard]] UserRules rules_for_input(Problem problem, const GroundPlan& plan,
                                        parser::PlanSyntax written, std::vector<Warning>& warnings);

/// False if the steps have no durations, or all have the one token that planners print for an
/// instantaneous step: 0, epsilon or 1.
[[nodiscard]] bool states_durations(const parser::PlanSyntax& written);

}  // namespace loosen::grounding
