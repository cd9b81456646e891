#pragma once

#include "loosen/core/plan.h"
#include "loosen/grounding/ground_plan.h"

namespace loosen::grounding {

/// The order and blocks as written, without a task. Throws InvalidPlan if they form a cycle.
[[nodiscard]] ParallelPlan written_plan(const GroundPlan& plan);

struct CheckedOrder {
  Task task;
  Order order;
  std::vector<Block> blocks;
  /// True if the written order is valid only because conditions hold for different reasons in different
  /// linearisations. PCT cannot say that, so `order` is then one linearisation of it.
  bool linearised = false;
};

/// Turns a plan of instantaneous steps into a core plan with the order as written, and checks that every
/// linearisation is valid. Throws InvalidPlan, which shows one that fails.
///
/// The modal truth criterion decides STRIPS plans. Other plans that it rejects are searched state by state, which
/// throws LimitExceeded if they are too large.
[[nodiscard]] CheckedOrder check_order(GroundPlan& plan, Time epsilon);

}  // namespace loosen::grounding
