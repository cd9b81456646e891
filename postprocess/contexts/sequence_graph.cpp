#include "postprocess/contexts/sequence_graph.h"

#include <bit>

#include "loosen/invariant.h"
#include "postprocess/search/tuning.h"

namespace loosen::contexts {
namespace {

std::size_t attempts_for_graph(const Contexts& contexts) {
  namespace tuned = tuning::context_search;
  return std::clamp(tuned::graph_effort / (tuned::effort_to_run + contexts.effort()),
                    tuned::least_graph_attempts, tuned::most_graph_attempts);
}

}  // namespace

SequenceGraph::SequenceGraph(const Contexts& contexts, const SearchOptions& options)
    : options_(options),
      size_(contexts.relaxed()->size()),
      most_attempts_(attempts_for_graph(contexts)),
      stepper_(contexts),
      complete_(size_ <= max_steps) {
  if (!complete_) return;
  stepper_.simulation().reset();
  const std::optional<std::uint32_t> first = explore(0);
  LOOSEN_ASSERT(!complete_ || first == root);
  known_.clear();
}

std::optional<std::uint32_t> SequenceGraph::explore(StepSet done) {
  Simulation& simulation = stepper_.simulation();
  const std::string state = simulation.save();
  const auto [entry, is_new] = known_.try_emplace(std::to_string(done) + " " + state);
  std::optional<std::uint32_t>& result = entry->second;
  if (!is_new) return result;
  complete_ = stepper_.attempts() <= most_attempts_ && !options_.expired();

  const auto index = static_cast<std::uint32_t>(nodes_.size());
  nodes_.push_back({done});
  const bool is_last = static_cast<std::size_t>(std::popcount(done)) == size_;
  for (const StepId id : Ids<StepId>(size_)) {
    const Step* step = has(done, id) || !complete_ ? nullptr : stepper_.apply(id);
    if (step == nullptr) continue;
    if (const std::optional<std::uint32_t> target = explore(done | only(id))) {
      nodes_[index].next |= only(id);
      nodes_[index].edges.push_back({id, *target, step});
    }
    simulation.restore(state, 0);
  }
  if (is_last ? simulation.reaches_goal() : nodes_[index].next != 0) {
    result = index;
  } else {
    // All the nodes that came after it have been dropped in the same way.
    nodes_.pop_back();
  }
  return result;
}

bool SequenceGraph::admits(const Order& order) const {
  std::vector<bool> is_reached(nodes_.size());
  for (std::vector<std::uint32_t> open{root}; !open.empty();) {
    const Node& node = nodes_[open.back()];
    open.pop_back();
    const auto is_done = [&](StepId step) { return has(node.done, step); };
    for (const StepId step : Ids<StepId>(size_)) {
      if (is_done(step) || !std::ranges::all_of(order.predecessors(step), is_done)) continue;
      const auto edge = std::ranges::find(node.edges, step, &Edge::id);
      if (edge == node.edges.end()) return false;
      if (!is_reached[edge->target]) open.push_back(edge->target);
      is_reached[edge->target] = true;
    }
  }
  return true;
}

Relation SequenceGraph::forced_predecessors() const {
  Relation forced(size_, ~StepSet{0});
  for (const Node& node : nodes_) {
    for (const Edge& edge : node.edges) forced[edge.id] &= node.done;
  }
  return forced;
}

}  // namespace loosen::contexts
