#pragma once

#include <cmath>

#include "loosen/core/plan.h"

namespace loosen::improving {

/// What `improve` is to minimise, and what it may do to that end.
struct Aim {
  Objective objective = Objective::makespan;
  /// Every step keeps its action schema, and may only get other objects.
  bool keeps_schemas = false;
  double most_cost = HUGE_VAL;
};

}  // namespace loosen::improving
