#pragma once

#include <memory>

#include "postprocess/flow/routes.h"

namespace loosen::flow {

/// Finds the *agents* of a task and their routes. An agent is a set of steps that every valid order
/// puts in a row, such as those of one lift. Its place and its load allow it few routes, but for
/// reasons that neither the structure's rules nor a SAT solver finds.
///
/// If one step precedes another on all the routes of an agent, it does in every valid sequence. The
/// structure is given those orderings, which leave the other agents fewer routes. So the agents go
/// from small to large, and one that takes long waits for the others.
class Agents {
 public:
  /// `valid` keeps the structure's orderings. An agent with fewer than `fewest_steps` is taken only
  /// if all the steps then belong to at most `most_for_cover` agents.
  Agents(analysis::Structure& structure, const Sequence& valid, const search::Bounds& bounds,
         std::size_t fewest_steps = tuning::agents::fewest_steps, std::size_t most_for_cover = 0);

  /// Works for some tens of milliseconds. False once it has nothing more to do.
  bool take_turn();
  /// Whether each step belongs to one of at most so many agents, none of which was given up.
  [[nodiscard]] bool cover_all_steps(std::size_t most_agents) const;
  /// Of the agents that are finished. No two share a step.
  [[nodiscard]] const std::vector<Routes>& routes() const { return routes_; }

 private:
  struct Unfinished {
    Sequence steps;
    std::unique_ptr<RouteFinder> finder;
  };

  void learn_orderings(const Routes& routes);

  analysis::Structure& structure_;
  const search::Bounds& bounds_;
  /// In the order of their next turns.
  std::vector<Unfinished> unfinished_;
  std::vector<Routes> routes_;
};

}  // namespace loosen::flow
