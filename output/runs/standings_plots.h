#pragma once

#include "output/runs/standings.h"

/// The standings as figures of a page.
namespace loosen::output::scoring {

/// A line for each planner, from its rank on quality to its rank on makespan.
[[nodiscard]] std::string rank_chart(const Standings& standings);

/// Planner against planner, with a point for each task: all pairs of a few planners, and of many
/// the best against each other one.
[[nodiscard]] std::string duels(const Standings& standings);

/// A cactus plot of the run times, and each method's results against the first's.
[[nodiscard]] std::string method_plots(const std::vector<RunRow>& rows);

}  // namespace loosen::output::scoring
