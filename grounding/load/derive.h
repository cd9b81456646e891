#pragma once

#include "grounding/load/draft.h"

/// Plans that are made from another. Each is a draft first, and passes the same check as a
/// file.
namespace loosen::grounding {

/// The input's actions, with its points in one valid order.
[[nodiscard]] ActionPlan action_plan(const InputPlan& input);

/// The input with only the `kept` steps, compiled anew, since their conditions may now hold for
/// other reasons. `rest` is their valid subplan of `action_plan(input)`. `proved` says that none is
/// cheaper in that order; the result repeats it only if that covers every order that the input
/// allows.
[[nodiscard]] InputPlan pruned_input(const InputPlan& input, const ActionPlan& rest,
                                     const std::vector<bool>& kept, bool proved);

/// The input in the order of one of its results, for a search to go on from. Throws InvalidPlan or
/// LimitExceeded.
[[nodiscard]] InputPlan rescheduled_input(const InputPlan& input, const Schedule& starts,
                                          const std::vector<Time>& durations);

/// The input with other steps, checked by the full rules and compiled anew. `plan` has them in a
/// sequence, and `starts` are their times if it is temporal. Throws InvalidPlan or LimitExceeded.
///
/// A step takes the id of a step of the input with the same action, or else of one that has the
/// same schema and at least half of its arguments; with `keeps_schemas`, of any with that schema.
/// It then inherits what the plan file says of that step. The others get ids after the input's
/// last.
[[nodiscard]] InputPlan changed_input(const InputPlan& input, const ActionPlan& plan,
                                      const Schedule& starts, bool keeps_schemas);
/// The same for a plan that may be broken, after `with_baseline`.
[[nodiscard]] InputPlan changed_input(const Draft& broken, const ActionPlan& plan,
                                      const Schedule& starts);

}  // namespace loosen::grounding
