#pragma once

#include "postprocess/improve/solution_pool.h"

namespace loosen::improving {

/// A valid sequence near the table's plan, which may be broken in any way. It may miss deadlines.
/// Nothing if the time runs out, or if the table has none.
///
/// The threads take the ways below in turn. A way that fails gets more work the next time, so an
/// easy fault is mended at once and a hard task still gets long searches.
///
/// | technique | what it does |
/// |---|---|
/// | `align` | Edits the plan (../improve/alignment.h) |
/// | `bridge` | Follows the plan, and searches for what a step or a goal lacks
/// (../improve/skeleton_repair.h) | | `greedy-search` | Greedy best-first search with the FF
/// heuristic, with and without lookahead | | `width-search` | ../planning/width_search.h |
///
/// Each of the last three also goes on from the best alignment.
[[nodiscard]] std::optional<Sequence> first_plan(const PlanningTask& task, const Criteria& criteria,
                                                 const SearchOptions& options);

/// The same by a few narrow alignments alone, which stop at `least_distance`.
[[nodiscard]] std::optional<Sequence> aligned_plan(const PlanningTask& task,
                                                   const Criteria& criteria, double least_distance,
                                                   const SearchOptions& options);

}  // namespace loosen::improving
