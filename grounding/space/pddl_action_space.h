#pragma once

#include "core/action_space.h"
#include "grounding/load/user_rules.h"

namespace loosen::grounding {

/// The actions of the task that `plan` belongs to. Their ids are those of its GroundTask, which the
/// space makes grow. The operators of its tables keep the `rules`, if there are any.
[[nodiscard]] std::unique_ptr<ActionSpace> make_action_space(
    const GroundPlan& plan, std::shared_ptr<const UserRules> rules = nullptr);

}  // namespace loosen::grounding
