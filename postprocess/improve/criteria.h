#pragma once

#include <cmath>

#include "core/objective.h"
#include "core/operator_table.h"

namespace loosen::improving {

/// What `improve` is to minimise, and what it may do to that end.
struct Criteria {
  Objective objective = Objective::makespan;
  /// Every step keeps its action schema, and may only get other objects.
  bool keeps_schemas = false;
  double most_cost = HUGE_VAL;
  /// Set if reordering has reached this, and would use more time. The search then gives up early
  /// unless it does better.
  std::optional<double> to_beat{};
  /// The worst that the problem's metric may become, negated if the problem maximises it.
  double most_metric = HUGE_VAL;
  /// The objective is a metric without `total-time`, and the makespan decides among its ties.
  bool breaks_ties = false;
  /// False in the search of a zoom itself.
  bool may_zoom = true;
  /// Set if the objective is the distance. It must outlive the search.
  const operators::OldPlan* old_plan = nullptr;
  /// Equally distant plans then go by the problem's metric, and not by the makespan.
  bool ties_go_to_metric = false;

  [[nodiscard]] bool reads_metric() const {
    return objective == Objective::metric || most_metric != HUGE_VAL || ties_go_to_metric;
  }
};

}  // namespace loosen::improving
