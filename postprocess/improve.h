#pragma once

#include "core/action_space.h"
#include "postprocess/improve/criteria.h"
#include "postprocess/improve/tuning.h"
#include "postprocess/search_options.h"

/// `improve` is adaptive large-neighbourhood search (Ropke and Pisinger 2006) over sequential
/// plans, with simulated annealing as its rule of acceptance.
///
/// 1. The task is ground into a table of operators, by reachability from the plan's states. If it
/// is
///    too large, one subtask after another takes its place (improve/subtask_sampler.h).
/// 2. Each thread has a current plan (improve/annealer.h), and draws a move by what each has lately
///    gained for its work (improve/move_selector.h). The move destroys a part of the plan, which it
///    chooses by causal links and the critical path (improve/causal_structure.h).
/// 3. What is left is repaired (improve/skeleton_repair.h) by short runs of weighted A* with the FF
///    heuristic (planning/workspace.h). Action elimination then drops redundant steps.
/// 4. The new plan is simulated and list-scheduled (improve/plan_evaluator.h), and scored by the
///    objective (improve/scorer.h). A worse one is accepted with a chance that falls as the search
///    cools. Threads share their best plans (improve/solution_pool.h), and after a while without a
///    gain one restarts from a plan that is made from scratch.
///
/// | move | what it does (improve/moves.cpp) |
/// |---|---|
/// | shift | Moves a few steps to another place, and lets those wait that need them |
/// | reinsert | Takes out causal chains, and puts them back by cheapest insertion, as in routing |
/// | substitute | Gives a run of steps another object, or swaps two |
/// | avoid | Bans one action of the plan |
/// | reachieve | Takes out the steps that serve some goals, and plans for those again |
/// | replan | Searches for a window of steps anew, up to what the rest of the plan needs |
/// | shortcut | Takes the shortest path through a graph of states around a window |
///
/// The table is only a guide, and nothing here is proved. pipeline/improvement.cpp checks what the
/// search proposes by the full rules, and reorders it.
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

/// An anytime search from `plan`. A table has at most `most_operators`. The proposals refer to the
/// space.
[[nodiscard]] Proposals propose_improvements(
    ActionSpace& space, const ActionPlan& plan, const improving::Criteria& criteria,
    const SearchOptions& options, std::size_t most_operators = tuning::improve::most_operators);

}  // namespace loosen
