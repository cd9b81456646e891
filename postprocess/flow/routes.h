#pragma once

#include "postprocess/flow/nodes.h"
#include "postprocess/flow/price_pool.h"

namespace loosen::flow {

/// The orders in which some steps of a task can run, as the paths of a graph from node 0 to its
/// last node. Every valid sequence of the task, cut down to those steps, is such a path.
struct Routes {
  struct Edge {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    StepId step;
  };

  Sequence steps;
  std::size_t nodes = 0;
  /// Sorted by `from`, which is below `to`. Each lies on a path.
  std::vector<Edge> edges;
};

/// Finds the routes of some steps, a little at a time, by a depth-first search through their
/// states.
///
/// The steps keep the known orderings among them, and their conditions on the literals that no
/// other step produces. What the others threaten is ignored, so such a literal holds here whenever
/// it does in the whole sequence, and no valid sequence is lost. Nearly all states are dead ends.
/// Most of those are seen early, because no flow through a projection has the steps that remain.
class RouteFinder {
 public:
  /// `steps` are in the order of a valid sequence that keeps the structure's orderings.
  RouteFinder(const analysis::Structure& structure, Sequence steps, const search::Bounds& bounds);
  RouteFinder(const RouteFinder&) = delete;
  RouteFinder& operator=(const RouteFinder&) = delete;

  /// Looks at this many more states. True once it has seen all.
  bool advance(std::size_t states);
  /// About what its states take.
  [[nodiscard]] std::size_t bytes() const;
  /// Once it has seen all.
  [[nodiscard]] Routes routes() const;

 private:
  static constexpr std::uint32_t dead = UINT32_MAX;

  /// A state on the path of the search.
  struct Frame {
    std::uint32_t facts = 0;
    std::uint32_t projected = 0;
    /// The slots still to try, and the edges found so far.
    std::vector<std::uint32_t> slots;
    std::vector<Routes::Edge> edges;
  };

  void enter(std::uint32_t facts, std::uint32_t projected);
  void leave();

  Sequence steps_;
  Task task_;
  analysis::Structure structure_;
  Kinds kinds_;
  Projection projection_;
  FlowBound flow_;
  PricePool pool_;

  Facts scratch_;
  Rest rest_;
  search::StateStore store_;
  std::vector<Frame> path_;
  /// By state that the search has left: its number among those that are not `dead`. All that follow
  /// it have lower ones.
  std::vector<std::uint32_t> numbers_;
  std::uint32_t live_states_ = 0;
  std::vector<Routes::Edge> edges_;
};

}  // namespace loosen::flow
