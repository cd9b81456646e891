#pragma once

#include <unordered_map>

#include "postprocess/contexts/step_sets.h"
#include "postprocess/contexts/stepper.h"
#include "postprocess/search_options.h"

namespace loosen::contexts {

/// All the valid sequences of a small plan, in every context, as the paths from the root to a node
/// without edges.
///
/// A node is a set of steps that have run, with the state that they lead to. Two prefixes that
/// agree in both have the same continuations. An edge is kept only if some continuation of it is
/// valid, so a prefix that leaves the graph fails however it goes on.
class SequenceGraph {
 public:
  static constexpr std::size_t max_steps = 64;
  static constexpr std::uint32_t root = 0;

  struct Edge {
    StepId id;
    std::uint32_t target = 0;
    /// As it runs here.
    const Step* step = nullptr;
  };
  struct Node {
    StepSet done = 0;
    /// The steps of the edges.
    StepSet next = 0;
    std::vector<Edge> edges;
  };

  /// The plan must have a valid sequence.
  SequenceGraph(const Contexts& contexts, const SearchOptions& options);

  /// False if the plan is too large or time ran out. The graph is then of no use.
  [[nodiscard]] bool complete() const { return complete_; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  /// True if every linearisation of the order is valid.
  [[nodiscard]] bool admits(const Order& order) const;
  /// By step: the steps that precede it in every valid sequence, and so in every valid order.
  [[nodiscard]] Relation forced_predecessors() const;

 private:
  /// The node for the simulation's state; empty if no valid sequence passes through it.
  std::optional<std::uint32_t> explore(StepSet done);

  const SearchOptions& options_;
  std::size_t size_;
  std::size_t most_attempts_;
  Stepper stepper_;
  std::vector<Node> nodes_;
  std::unordered_map<std::string, std::optional<std::uint32_t>> known_;
  bool complete_;
};

}  // namespace loosen::contexts
