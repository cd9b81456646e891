#pragma once

#include "postprocess/search/portfolio.h"
#include "postprocess/temporal/best_schedule.h"

namespace loosen::temporal {

/// Raises the bound by windows.h, and then asks order_formula.h for a schedule that is shorter than
/// the best, until there is none.
///
/// The formula is a relaxation, so its model may be no valid plan, or take longer than it says. It
/// is offered all the same, and the next question is for less than the model claimed. The last such
/// value is then the bound, and the gap to it may stay open.
void prove_shortest(const Instance& instance, BestSchedule& best, const search::Yield& yield);

/// A few turns of the formula for a schedule with fewer epsilons on its longest chain. True if it
/// sees none that is shorter than the best.
[[nodiscard]] bool remove_epsilons_by_formula(const Instance& instance, BestSchedule& best);

}  // namespace loosen::temporal
