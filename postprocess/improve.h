#pragma once

#include "core/action_space.h"
#include "postprocess/bounds/prover.h"
#include "postprocess/improve/criteria.h"
#include "postprocess/improve/proposal.h"
#include "postprocess/improve/tuning.h"
#include "postprocess/search_options.h"

/// improve/README.md is the overview.
namespace loosen {

struct Proposals {
  /// From the worst to the best, and each made only if asked for. May throw LimitExceeded.
  std::vector<std::function<Proposal()>> plans;
  /// Why there was no search, as a clause; empty if there was one.
  std::string obstacle;
};

/// An anytime search from `plan`. A table has at most `most_operators`. The proposals refer to the
/// space. A `prover` shares the threads, and ends the search with a proof or a plan of its own.
[[nodiscard]] Proposals propose_improvements(
    ActionSpace& space, const ActionPlan& plan, const improving::Criteria& criteria,
    const SearchOptions& options, std::size_t most_operators = tuning::improve::most_operators,
    bounds::Prover* prover = nullptr);

}  // namespace loosen
