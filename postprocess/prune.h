#pragma once

#include "core/action_space.h"
#include "core/simulation.h"
#include "postprocess/search_options.h"

namespace loosen {

struct Pruning {
  /// By step.
  std::vector<bool> kept;
  /// True if no valid subsequence is cheaper.
  bool proved = false;
};

/// Takes, by step, whether it stays in a valid subsequence.
using PruningFilter = std::function<bool(const std::vector<bool>&)>;

struct PrunedPlan {
  /// The steps that stay.
  ActionPlan plan;
  Pruning pruning;
};

/// Removes steps that the goal does not need: first greedily (Fink and Yang 1992; Nakhost and
/// Müller 2010), in quadratic time, then by a search for the cheapest subsequence, which is NP-hard
/// and anytime. Of equally cheap ones it prefers the shorter. The plan is valid, and a step that
/// stays keeps its duration.
///
/// A proof says that no subsequence is cheaper in the order of the plan's trace. If there is a
/// filter, only a subsequence that it accepts is returned, or else the whole plan.
[[nodiscard]] PrunedPlan prune(ActionSpace& space, const ActionPlan& plan,
                               const SearchOptions& options = {}, const PruningFilter& filter = {});

/// The same on a simulation of your own.
/// If `exact` is given, every subsequence that is valid in the simulation must be valid in that
/// task, at the same cost. The search then starts with MaxSAT, which is much faster and is enough
/// if the converse holds too.
[[nodiscard]] Pruning prune(Simulation& simulation, const Trace& trace, std::size_t steps,
                            const Task* exact, const SearchOptions& options = {},
                            const PruningFilter& filter = {});

}  // namespace loosen
