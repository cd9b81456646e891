#pragma once

#include "loosen/output/runs/standings.h"

/// The standings as tables and sentences.
namespace loosen::output::scoring {

inline constexpr const char* score_rule =
    "On each task, a result scores the best value on that task over its own, as in the "
    "International Planning Competition (IPC): 1 for the best, and 0 without a result. Scores are "
    "summed. Planners are ranked against the cheapest of their own plans, and against the shortest "
    "makespan of the methods that keep the steps. Scores on the cost after a method, on a method "
    "that changes the steps, or by method take the best of all runs.";

/// One sentence: who leads on cost, and who on makespan.
[[nodiscard]] std::string verdict_of(const Standings& standings);
/// Why the totals may mislead.
[[nodiscard]] std::vector<std::string> reservations(const Standings& standings,
                                                    const std::vector<RunRow>& rows);

/// A row a planner, the best on makespan first.
[[nodiscard]] Table ranking_table(const Standings& standings);
/// A row a domain and a column an entrant; in several parts if there are many of those.
[[nodiscard]] std::vector<Table> score_matrix(const Standings& standings, const Contest& contest);

}  // namespace loosen::output::scoring
