#pragma once

#include "output/runs/row_groups.h"

namespace loosen::output::scoring {

/// Splits the runs on one task by the places that list it. Competitions reuse tasks, in another
/// domain or under another name, and count them each time.
///
/// Domains and names may instead just tell plans apart, as when each planner has a folder with its
/// own copy of the task. So domains count only if some planner is in two of them, and the names in
/// a domain only if planners meet under each.
[[nodiscard]] std::vector<RowList> listings_of(const RowList& rows);

}  // namespace loosen::output::scoring
