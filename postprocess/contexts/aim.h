#pragma once

#include "core/execution.h"

namespace loosen::contexts {

/// What a search is after.
struct Aim {
  Objective objective = Objective::makespan;
  /// For a deordering: the input's order.
  std::optional<Order> within;

  /// That result orders all its conflicts, so its sequence decides it, whatever the reasons of its
  /// conditions are.
  [[nodiscard]] bool is_shortest_reordering() const {
    return objective == Objective::makespan && !within;
  }

  [[nodiscard]] std::int64_t value_of(const Solution& solution) const {
    if (objective == Objective::makespan) return makespan(*solution.plan.task, solution.schedule);
    return static_cast<std::int64_t>(solution.plan.order.ordered_pairs());
  }
};

}  // namespace loosen::contexts
