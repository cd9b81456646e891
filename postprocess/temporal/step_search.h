#pragma once

#include "loosen/postprocess/search/portfolio.h"
#include "loosen/postprocess/temporal/shortest.h"

namespace loosen::temporal {

/// Anneals a sequence of whole steps, and schedules it with step_schedule.h. A move costs a small
/// part of what simulating the points does, and carries both ends of a step.
///
/// It finds no schedule in which steps have to overlap, and knows nothing of conditions beyond the
/// `PointRules`; it has nothing to try on a plan that needs either. What it finds is simulated
/// before it counts.
[[nodiscard]] search::Improver make_step_search(const Problem& problem, Shortest& best,
                                                std::uint64_t seed);

}  // namespace loosen::temporal
