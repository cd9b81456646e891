#pragma once

#include "grounding/load/user_rules.h"

namespace loosen::grounding {

/// A schema and its objects, as `GroundTask::ground` takes them.
[[nodiscard]] std::vector<std::uint32_t> tuple_of(const operators::Call& call);

/// `ActionSpace::tabulate`, for a plan that was made from `input`. It grounds in a task of its own,
/// so that the input's stays small.
///
/// The user's rules bind every operator. One that they forbid is left out. One whose duration they
/// leave unknown is left out, unless they leave that of a step of the input unknown which has the
/// same schema.
[[nodiscard]] operators::Table make_table(const GroundPlan& input, const UserRules& rules,
                                          const ActionPlan& plan, const TableScope& scope);

}  // namespace loosen::grounding
