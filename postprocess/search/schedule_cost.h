#pragma once

#include "core/time.h"
#include "postprocess/search/tuning.h"

namespace loosen::search {

/// What annealing minimises for a schedule, classical or temporal.
///
/// The makespan alone is flat: most moves leave it as it is. Adding the mean finish time rewards a
/// move that frees room which a later move can use. This only steers the search; schedules are
/// compared by makespan and lateness alone.
struct ScheduleCost {
  Time makespan = 0;
  /// By how much deadlines are missed, summed.
  Time lateness = 0;
  double finish_sum = 0;
  std::size_t steps = 0;

  void add_finish(Time finish) {
    finish_sum += static_cast<double>(finish);
    ++steps;
  }

  [[nodiscard]] double total(double finish_weight) const {
    const double penalty = tuning::annealing::lateness_weight * static_cast<double>(lateness);
    const double finishes = finish_weight * finish_sum / static_cast<double>(steps);
    return static_cast<double>(makespan) + penalty + finishes;
  }
};

}  // namespace loosen::search
