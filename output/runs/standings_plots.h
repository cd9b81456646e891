#pragma once

#include "output/plot.h"
#include "output/runs/standings.h"

/// The standings as figures.
namespace loosen::output::scoring {

/// A line for each planner, from its rank on quality to its rank on makespan.
[[nodiscard]] Figure rank_chart(const Standings& standings);

/// Planner against planner, with a point for each task: all pairs of a few planners, and of many
/// the best against each other one.
[[nodiscard]] std::vector<Figure> duels(const Standings& standings);

/// A cactus plot of the planners' own times; nothing if none is known.
[[nodiscard]] std::vector<Figure> runtime_plots(const Standings& standings);

/// A cactus plot of loosen's times, and each method's results against the first's.
[[nodiscard]] std::vector<Figure> method_plots(const std::vector<RunRow>& rows);

}  // namespace loosen::output::scoring
