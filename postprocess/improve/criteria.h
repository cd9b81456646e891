#pragma once

#include <cmath>

#include "core/objective.h"

namespace loosen::improving {

/// What `improve` is to minimise, and what it may do to that end.
struct Criteria {
  Objective objective = Objective::makespan;
  /// Every step keeps its action schema, and may only get other objects.
  bool keeps_schemas = false;
  double most_cost = HUGE_VAL;
  /// A search in subtasks gives up early unless the objective has fallen by this share.
  double least_early_gain = 0;
  /// The worst that the problem's metric may become, negated if the problem maximises it.
  double most_metric = HUGE_VAL;
};

}  // namespace loosen::improving
