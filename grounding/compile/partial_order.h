#pragma once

#include "core/plan.h"
#include "grounding/instantiate/ground_plan.h"
#include "grounding/simulate/evaluator.h"

namespace loosen::grounding {

struct CheckedOrder {
  Task task;
  /// The given order. It has more only if `task.choices.linearisation` is set.
  Order order;
  /// After the order's own linearisation.
  Evaluator final_state;
  /// If `task` has pinned components: the task for the order's own linearisation, which has none.
  std::optional<Task> unpinned;
};

/// Compiles a plan of instantaneous steps for this order, and checks that every
/// linearisation is valid. Throws InvalidPlan, which shows one that fails.
///
/// The modal truth criterion decides STRIPS plans. In others, a condition may hold for different
/// reasons in different linearisations, which PCT cannot say. The components (see components.h)
/// where the criterion fails are therefore searched state by state, which throws LimitExceeded if
/// one is too large. If they pass, they are *pinned*: their conditions give way to the given
/// orderings among their steps. Any order that contains those has only linearisations that the
/// search has tried, as far as the component can tell, so it is valid there.
///
/// Pinned orderings cannot keep a block together. In a plan with blocks, the steps of such a
/// component are instead ordered as in one linearisation.
[[nodiscard]] CheckedOrder check_order(const GroundPlan& plan, const Order& order,
                                       const std::vector<Block>& blocks, Time epsilon);

}  // namespace loosen::grounding
