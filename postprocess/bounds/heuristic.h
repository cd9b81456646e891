#pragma once

#include "postprocess/bounds/search_task.h"

namespace loosen::bounds {

/// An estimate of the cost from a state to the goal that is never too high. It may remember things
/// about the path by which a node was reached. Nodes are numbered in the order in which they are
/// kept.
class Heuristic {
 public:
  using NodeIndex = std::uint32_t;
  /// The way into a node. The root has none.
  struct Edge {
    NodeIndex parent = 0;
    OperatorIndex op = 0;
  };

  virtual ~Heuristic() = default;

  /// If the estimate is below `enough`, it keeps the node. Otherwise it may stop early.
  [[nodiscard]] virtual Cost evaluate(StateView state, std::optional<Edge> edge, Cost enough) = 0;
  /// Prepares to guess at a node's children.
  virtual void open(NodeIndex node, StateView state) = 0;
  /// A quick estimate for the child that the operator leads to.
  [[nodiscard]] virtual Cost guess(OperatorIndex op, StateView parent, StateView child) = 0;

  [[nodiscard]] virtual std::size_t bytes() const = 0;
  /// Since it was last asked.
  [[nodiscard]] virtual std::uint64_t take_work() = 0;
};

}  // namespace loosen::bounds
