#pragma once

#include "core/plan.h"

namespace loosen {

/// A plan's blocks as a tree. Nodes below the number of steps are the steps; the root is the whole
/// plan.
class BlockTree {
 public:
  using Node = std::size_t;

  /// Children follow `sequence`, by their first step in it. Throws InvalidPlan if two blocks
  /// overlap partly.
  BlockTree(const std::vector<StepId>& sequence, const std::vector<Block>& blocks);

  [[nodiscard]] Node root() const { return parents_.size() - 1; }
  [[nodiscard]] bool is_step(Node node) const { return node < sequence_.size(); }
  [[nodiscard]] Node parent(Node node) const { return parents_[node]; }
  [[nodiscard]] std::span<const Node> children(Node node) const { return children_[node]; }
  /// A node's steps; they stand side by side in `steps(root())`.
  [[nodiscard]] std::span<const StepId> steps(Node node) const {
    return std::span(sequence_).subspan(first_[node], sizes_[node]);
  }
  [[nodiscard]] bool holds(Node node, StepId step) const {
    return first_[step] - first_[node] < sizes_[node];
  }
  /// The child of `node` that holds `step`.
  [[nodiscard]] Node child_holding(Node node, StepId step) const;

 private:
  std::vector<Node> parents_;
  Lists<Node> children_;
  std::vector<StepId> sequence_;
  std::vector<std::size_t> first_;
  std::vector<std::size_t> sizes_;
};

/// Extends each arc to the whole blocks that it leaves and enters. Throws CyclicOrder if that
/// leaves no order.
[[nodiscard]] Order order_whole_blocks(const Order& order, const std::vector<Block>& blocks);

/// A linearisation that keeps every block together.
[[nodiscard]] std::vector<StepId> linearise(const ParallelPlan& plan);
/// The steps by these starts, if there are any and that is a linearisation of a plan without
/// blocks. Written times need not keep to the order, and then only the order is known to be valid.
[[nodiscard]] std::vector<StepId> sequence_at(const ParallelPlan& plan, const Schedule& starts);

}  // namespace loosen
