#pragma once

#include <functional>
#include <span>

#include "core/bits.h"
#include "core/ids.h"
#include "core/time.h"
#include "postprocess/search/random.h"

namespace loosen::analysis {

/// A heavy clique, by tabu search: each move adds a node and drops those that are not its
/// neighbours. Nodes of weight zero stay out. Each move is linear in the nodes.
[[nodiscard]] Bits heavy_clique(const BitMatrix& graph, std::span<const std::int64_t> weights,
                                std::size_t moves, search::Random& random);

/// Steps as the jobs of one machine, by step: how long each takes, and the least time before and
/// after it.
struct Jobs {
  std::vector<Time> lengths;
  std::vector<Time> heads;
  std::vector<Time> tails;
};

/// A clique that is likely to bound the makespan well: a heavy one among the steps whose head and
/// tail pass random thresholds, or among all if `admits_all`. It is then filled up from
/// `candidates`, and holds only those, in their order.
[[nodiscard]] std::vector<StepId> bounding_clique(const BitMatrix& disjoint, const Jobs& jobs,
                                                  std::span<const StepId> candidates,
                                                  bool admits_all, search::Random& random);

/// Keeps a few cliques, the one with the highest bound first, and none that nearly copies a better
/// one. Each is sorted.
void keep_best_cliques(std::vector<std::vector<StepId>>& cliques,
                       const std::function<Time(const std::vector<StepId>&)>& bound_of);

}  // namespace loosen::analysis
