#pragma once

#include "postprocess/search/portfolio.h"
#include "postprocess/temporal/best_schedule.h"

namespace loosen::temporal {

/// Anneals a sequence of batches, and schedules it with batch_schedule.h. A move costs a small part
/// of what simulating the points does, and carries both ends of a step.
///
/// It knows only the `PointRules`, and has nothing to try on a plan without batches. What it finds
/// is simulated before it counts.
[[nodiscard]] search::Improver make_batch_search(const Instance& instance, BestSchedule& best,
                                                 std::uint64_t seed);

}  // namespace loosen::temporal
