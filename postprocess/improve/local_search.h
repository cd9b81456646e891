#pragma once

#include "postprocess/bounds/prover.h"
#include "postprocess/improve/solution_pool.h"
#include "postprocess/improve/worker.h"
#include "postprocess/search_options.h"

namespace loosen::improving {

/// The table's plan as a valid sequence: without its redundant steps, or else repaired or planned
/// anew. Nothing if that fails, as it does where steps have to overlap that the table has not
/// split.
[[nodiscard]] std::optional<Sequence> first_sequence(const PlanningTask& task,
                                                     const Criteria& criteria,
                                                     const SearchOptions& options);

/// With as many of their threads as the memory allows for this task.
[[nodiscard]] SearchOptions with_threads_for(const PlanningTask& task, SearchOptions options);

/// Of a valid sequence.
[[nodiscard]] Value value_of(const PlanningTask& task, const Criteria& criteria,
                             const Sequence& plan);

/// Anneals from a valid sequence on each thread, with all the moves, until time is up or nothing
/// has improved for long. Gives the latest plans that were each the best so far, and the very best
/// last. The first of all is `start`. The threads share their time with the `prover`, which ends
/// the search if it shows that no plan is better, or finds one.
[[nodiscard]] std::vector<Sequence> better_sequences(const PlanningTask& task,
                                                     const Criteria& criteria,
                                                     const Sequence& start,
                                                     const SearchOptions& options,
                                                     const GivesUp& gives_up = nullptr,
                                                     bounds::Prover* prover = nullptr);

}  // namespace loosen::improving
