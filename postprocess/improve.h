#pragma once

#include "core/action_space.h"
#include "postprocess/improve/aim.h"
#include "postprocess/improve/tuning.h"
#include "postprocess/search_options.h"

namespace loosen {

/// A plan that the search believes valid.
struct Proposal {
  ActionPlan plan;
  /// One way to run them in parallel.
  Schedule starts;
};

struct Proposals {
  /// From the worst to the best, and each made only if asked for. May throw LimitExceeded.
  std::vector<std::function<Proposal()>> plans;
  /// Why there was no search, as a clause; empty if there was one.
  std::string obstacle;
};

/// Looks for a better plan with other steps: an anytime local search, which starts from `plan`.
///
/// It works on a table of the space's actions (core/operator_table.h), so the caller must check
/// what it proposes. If the whole task does not fit in a table of `most_operators`, it takes one
/// part after another, each with the objects of a stretch of the plan and a sample of the others.
/// The moves are in improve/moves.h. The proposals refer to the space.
[[nodiscard]] Proposals propose_improvements(
    ActionSpace& space, const ActionPlan& plan, const improving::Aim& aim,
    const SearchOptions& options, std::size_t most_operators = tuning::improve::most_operators);

}  // namespace loosen
