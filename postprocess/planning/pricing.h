#pragma once

#include <algorithm>

#include "core/operator_table.h"

namespace loosen::planning {

/// What a search sums along a path. A step's *price* may be its action cost, its duration or 1,
/// and is never below 0.
struct Pricing {
  double of_cost = 0;
  double of_duration = 0;
  double of_step = 0;

  [[nodiscard]] double operator()(Time duration, double cost) const {
    return of_cost * std::max(cost, 0.0) + of_duration * to_units(duration) + of_step;
  }
  /// Without what depends on the state.
  [[nodiscard]] double operator()(const operators::Operator& op) const {
    return (*this)(op.duration, op.cost);
  }
};

}  // namespace loosen::planning
