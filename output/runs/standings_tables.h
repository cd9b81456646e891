#pragma once

#include "output/runs/standings.h"

/// The standings as tables and sentences.
namespace loosen::output::scoring {

inline constexpr const char* score_rule =
    "On each task, a plan scores the best value on that task over its own, or the reverse for a "
    "metric that is maximised, as in the International Planning Competition (IPC): 1 for the best, "
    "and 0 without a valid plan. Scores are summed. Planners are ranked against the best of their "
    "own plans and the manifest's best_known, and against the shortest makespan of the methods "
    "that keep the steps. Scores on the cost or quality after a method, on a method that changes "
    "the steps, or by method take the best of all runs.";
inline constexpr const char* quality_rule =
    "Quality is the problem's metric. Without one it is the total cost, or else the makespan of a "
    "temporal plan and the number of steps of any other.";

/// One sentence: who leads on quality, and who on makespan.
[[nodiscard]] std::string verdict_of(const Standings& standings);
/// Why the totals may mislead.
[[nodiscard]] std::vector<std::string> reservations(const Standings& standings,
                                                    const std::vector<RunRow>& rows);

/// A row a planner, the best on quality first.
[[nodiscard]] Table ranking_table(const Standings& standings);
/// A row a domain and a column an entrant; in several parts if there are many of those.
[[nodiscard]] std::vector<Table> score_matrix(const Standings& standings, const Contest& contest);

}  // namespace loosen::output::scoring
