#pragma once

#include <unordered_map>

#include "postprocess/planning/workspace.h"
#include "postprocess/search/random.h"

namespace loosen::planning {

/// Best-first width search (Lipovetzky and Geffner 2017), for the table's goal. It takes the most
/// novel state next, and of those one with the fewest open goals. It asks the heuristic only when a
/// goal has been reached, so it does well where that is slow or misleads.
///
/// States are compared within a *class*: those with as many open goals, which have made as many
/// atoms of the last relaxed plan. A state's *novelty* is 1 if its step is the first in the class
/// to make some atom true, and 2 if that atom is now true together with another for the first time.
/// All other states are dropped, so it may fail where there is a plan.
class WidthSearch {
 public:
  explicit WidthSearch(Workspace& workspace);

  /// Ties are broken at random.
  [[nodiscard]] std::optional<Sequence> find(StateView start, std::uint64_t most_work,
                                             search::Random& random);

 private:
  struct SearchNode {
    std::uint32_t parent = 0;
    OperatorId op;
    std::uint32_t open_goals = 0;
    /// The node on its path that last had fewer open goals than its parent, or the root.
    std::uint32_t milestone = 0;
  };
  /// The novelty, the open goals, and the node.
  using OpenEntry = std::tuple<int, std::uint32_t, std::uint32_t>;

  [[nodiscard]] std::uint32_t open_goals_in(StateView state);
  /// Sets `to_make_`, and gives how many atoms have been made. Nothing at a dead end.
  [[nodiscard]] std::optional<std::uint32_t> progress_of(std::uint32_t node);
  /// Of `child_`, which it counts as seen. Above 2 if it is not novel.
  [[nodiscard]] int novelty_in(std::uint64_t state_class);
  /// Gives a child that reaches the goal.
  [[nodiscard]] std::optional<std::uint32_t> expand(std::uint32_t node, search::Random& random);

  Workspace& workspace_;
  std::size_t atom_words_;
  /// By state.
  std::vector<SearchNode> nodes_;
  std::vector<OpenEntry> open_;
  /// By milestone: the literals that its relaxed plan makes.
  std::unordered_map<std::uint32_t, std::vector<Literal>> relaxed_plans_;
  /// By literal: those of them that the path to the present node has not made.
  Marks to_make_;
  /// By a class and an atom: where `companions_` has the atoms that have been true with it.
  std::unordered_map<std::uint64_t, std::size_t> rows_;
  std::vector<Word> companions_;
  State state_;
  State child_;
  Sequence applicable_;
};

}  // namespace loosen::planning
