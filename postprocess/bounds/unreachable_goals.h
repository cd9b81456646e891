#pragma once

#include "core/relaxed_task.h"
#include "postprocess/search_options.h"

namespace loosen::bounds {

/// Sets of the `goals`, by their places, such that no plan of the task reaches all of one set.
/// Empty if it cannot prove that of them all together. Each set is as small as it can show in the
/// time.
///
/// With every operator free, any plan costs 0. So a lower bound above 0 proves that there is none,
/// whichever technique of the prover gives it.
[[nodiscard]] std::vector<std::vector<std::size_t>> unreachable_goals(
    relaxed::Task task, const std::vector<relaxed::NamedGoal>& goals, const SearchOptions& options);

}  // namespace loosen::bounds
