#pragma once

#include "output/runs/standings.h"

namespace loosen::output::scoring {

/// A row for each task and planner, with the figures of the planner's best plan. Columns that would
/// be empty are left out.
[[nodiscard]] Table task_table(const Standings& standings);

/// Where the manifest's `best_known` is beaten, or cannot be right.
[[nodiscard]] std::vector<std::string> notes_on_best_known(const Standings& standings);

}  // namespace loosen::output::scoring
