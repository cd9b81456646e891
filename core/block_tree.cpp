#include "core/block_tree.h"

#include "core/execution.h"

namespace loosen {
namespace {

bool is_linearisation(const std::vector<StepId>& sequence, const Order& order) {
  if (sequence.size() != order.size()) return false;
  const std::vector<std::uint32_t> places = positions_in(sequence);
  return std::ranges::all_of(order.arcs(),
                             [&](Arc arc) { return places[arc.before] < places[arc.after]; });
}

}  // namespace

BlockTree::BlockTree(const std::vector<StepId>& sequence, const std::vector<Block>& blocks)
    : parents_(sequence.size() + blocks.size() + 1, sequence.size() + blocks.size()),
      sequence_(sequence.size()),
      first_(parents_.size()),
      sizes_(parents_.size(), 1) {
  const std::size_t count = sequence.size();
  sizes_[root()] = count;
  std::vector<std::size_t> largest_first = first_ids<std::size_t>(blocks.size());
  stable_sort_by(largest_first, [&](std::size_t block) { return count - blocks[block].size(); });
  for (const std::size_t block : largest_first) {
    if (blocks[block].empty()) continue;
    const Node node = count + block;
    sizes_[node] = blocks[block].size();
    parents_[node] = parents_[blocks[block].front()];
    for (const StepId step : blocks[block]) {
      if (parents_[step] != parents_[node])
        throw InvalidPlan("two blocks overlap partly; they must nest or be disjoint");
      parents_[step] = node;
    }
  }

  // A step brings in the blocks around it that no earlier step has, outermost first.
  std::vector<Node> met;
  std::vector<bool> is_met(parents_.size());
  for (const StepId step : sequence) {
    const auto known = static_cast<std::ptrdiff_t>(met.size());
    for (Node node = step; node != root() && !is_met[node]; node = parents_[node]) {
      is_met[node] = true;
      met.push_back(node);
    }
    std::reverse(met.begin() + known, met.end());
  }
  children_ = Lists<Node>(parents_.size(), [&](const auto& emit) {
    for (const Node node : met) emit(parents_[node], node);
  });
  std::vector<std::size_t> filled(parents_.size());
  for (const Node node : met) {
    first_[node] = first_[parents_[node]] + filled[parents_[node]];
    filled[parents_[node]] += sizes_[node];
    if (is_step(node)) sequence_[first_[node]] = StepId(node);
  }
}

BlockTree::Node BlockTree::child_holding(Node node, StepId step) const {
  if (parents_[step] == node) return step;
  const std::span<const Node> nodes = children(node);
  return *(std::partition_point(nodes.begin(), nodes.end(),
                                [&](Node child) { return first_[child] <= first_[step]; }) -
           1);
}

Order order_whole_blocks(const Order& order, const std::vector<Block>& blocks) {
  if (blocks.empty()) return order;
  const BlockTree tree(order.linearisation(), blocks);
  std::vector<std::pair<BlockTree::Node, BlockTree::Node>> siblings;
  for (const Arc arc : order.arcs()) {
    BlockTree::Node before = arc.before;
    while (!tree.holds(tree.parent(before), arc.after)) before = tree.parent(before);
    siblings.emplace_back(before, tree.child_holding(tree.parent(before), arc.after));
  }
  sort_unique(siblings);
  OrderBuilder builder(order.size());
  for (const auto& [before, after] : siblings)
    builder.add_all(tree.steps(before), tree.steps(after));
  return builder.build();
}

std::vector<StepId> linearise(const ParallelPlan& plan) {
  const bool keeps_stored = plan.task && is_linearisation(plan.task->stored_sequence, plan.order);
  const std::vector<StepId>& sequence =
      keeps_stored ? plan.task->stored_sequence : plan.order.linearisation();
  if (plan.blocks.empty()) return sequence;
  const BlockTree tree(sequence, plan.blocks);
  const std::span<const StepId> steps = tree.steps(tree.root());
  return {steps.begin(), steps.end()};
}

std::vector<StepId> sequence_at(const ParallelPlan& plan, const Schedule& starts) {
  if (starts.empty() || !plan.blocks.empty()) return linearise(plan);
  const std::vector<StepId> by_times = by_start(starts);
  const std::vector<std::uint32_t> turns = positions_in(by_times);
  const auto is_kept = [&](Arc arc) { return turns[arc.before] < turns[arc.after]; };
  return std::ranges::all_of(plan.order.arcs(), is_kept) ? by_times : linearise(plan);
}

}  // namespace loosen
