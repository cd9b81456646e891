#include "postprocess/planning/weighted_astar.h"

#include "loosen/invariant.h"

namespace loosen::planning {

void WeightedAStar::push(const OpenEntry& entry, bool is_preferred) {
  for (std::size_t queue = 0; queue < (is_preferred ? 2U : 1U); ++queue) {
    queues_.at(queue).push_back(entry);
    std::ranges::push_heap(queues_.at(queue), std::greater());
  }
  ++workspace_.simulator.work;
}

std::optional<WeightedAStar::OpenEntry> WeightedAStar::pop() {
  const bool is_boosted = boosted_turns_ > 0 && !queues_[1].empty();
  if (is_boosted) --boosted_turns_;
  std::vector<OpenEntry>& queue = queues_.at(is_boosted ? 1 : queues_[1].empty() ? 0 : ++turn_ % 2);
  if (queue.empty()) return std::nullopt;
  std::ranges::pop_heap(queue, std::greater());
  const OpenEntry entry = queue.back();
  queue.pop_back();
  workspace_.simulator.work += 4 + state_.size() / 4;
  return entry;
}

bool WeightedAStar::is_allowed(const Query& query, std::uint32_t node, OperatorId op) const {
  if (query.allowance.empty()) return true;
  const std::uint32_t schema = workspace_.table[op].call.symbol;
  int left = query.allowance[schema];
  for (; node != 0; node = nodes_[node].parent)
    left -= workspace_.table[nodes_[node].op].call.symbol == schema ? 1 : 0;
  return left > 0;
}

std::optional<std::uint32_t> WeightedAStar::step(const Query& query, std::uint32_t node,
                                                 FFHeuristic::WeightedOperator choice) {
  if (!is_allowed(query, node, choice.op) || !workspace_.simulator.apply(choice.op, state_))
    return std::nullopt;
  const double price =
      query.pricing == nullptr ? 0 : (*query.pricing)(workspace_.simulator.outcome());
  const SearchNode next{.parent = node,
                        .op = choice.op,
                        .weight = nodes_[node].weight + choice.weight,
                        .price = nodes_[node].price + static_cast<float>(price)};
  if (next.price > query.most_price) return std::nullopt;
  const auto [index, is_new] = workspace_.store.insert(state_);
  if (is_new) nodes_.emplace_back();
  if (!is_new && next.weight >= nodes_[index].weight) return std::nullopt;
  // A state that was expanded takes the lighter path, but is worth expanding again only if that
  // leaves it more to spend.
  const bool stays_closed =
      nodes_[index].is_expanded && (query.pruning_weight == 0 || next.price >= nodes_[index].price);
  nodes_[index] = next;
  nodes_[index].is_expanded = stays_closed;
  return index;
}

void WeightedAStar::look_ahead(const Query& query, std::uint32_t node, float estimate) {
  for (const FFHeuristic::WeightedOperator choice : workspace_.heuristic.plan()) {
    if (!all_hold(state_, workspace_.table[choice.op].needs)) continue;
    const std::optional<std::uint32_t> next = step(query, node, choice);
    if (!next || workspace_.store.is_full()) break;
    node = *next;
    estimate -= choice.weight;
    push({nodes_[node].weight + query.heuristic_weight * estimate, estimate, node}, true);
  }
}

void WeightedAStar::expand(const Query& query, std::uint32_t node) {
  nodes_[node].is_expanded = true;
  const std::optional<float> estimate = workspace_.heuristic.evaluate(state_);
  if (!estimate) return;
  if (*estimate < least_estimate_) boosted_turns_ += query.boost;
  least_estimate_ = std::min(least_estimate_, *estimate);
  if (query.pruning_weight > 0) {
    double price = 0;
    for (const FFHeuristic::WeightedOperator choice : workspace_.heuristic.plan())
      price += (*query.pricing)(choice.op);
    if (nodes_[node].price + query.pruning_weight * price > query.most_price) return;
  }
  for (const FFHeuristic::WeightedOperator choice : workspace_.heuristic.applicable()) {
    const bool is_preferred = workspace_.heuristic.is_preferred(choice.op);
    const float rest = is_preferred ? *estimate - choice.weight : *estimate;
    push({nodes_[node].weight + choice.weight + query.heuristic_weight * rest, rest, node, choice},
         is_preferred);
  }
  if (query.looks_ahead) look_ahead(query, node, *estimate);
}

std::optional<Sequence> WeightedAStar::find(const Query& query, const FFHeuristic::Weigh& weigh) {
  LOOSEN_ASSERT(query.start.size() == workspace_.simulator.initial().size());
  LOOSEN_ASSERT(query.pricing != nullptr || query.pruning_weight == 0);
  Simulator& simulator = workspace_.simulator;
  const std::uint64_t first_work = simulator.work;
  workspace_.heuristic.set_target(query.start, query.target, weigh);
  workspace_.store.clear();
  workspace_.store.insert(query.start);
  nodes_.assign(1, {});
  queues_[0].assign(1, {});
  queues_[1].clear();
  boosted_turns_ = 0;
  least_estimate_ = HUGE_VALF;

  is_exhausted_ = false;
  std::size_t expansions = 0;
  while (const std::optional<OpenEntry> entry = pop()) {
    const StateView parent = workspace_.store[entry->node];
    state_.assign(parent.begin(), parent.end());
    const std::optional<std::uint32_t> node =
        entry->choice.weight == 0 ? entry->node : step(query, entry->node, entry->choice);
    if (!node || nodes_[*node].is_expanded) continue;
    if (simulator.satisfies(state_, query.target)) return path_to(*node);

    if (workspace_.is_time_up()) return std::nullopt;
    const bool is_spent = ++expansions > query.most_expansions ||
                          (expansions > 1 && simulator.work - first_work > query.most_work);
    if (is_spent || workspace_.store.is_full(2 * queues_[0].size() * sizeof(OpenEntry)))
      return std::nullopt;
    expand(query, *node);
  }
  is_exhausted_ = true;
  return std::nullopt;
}

Sequence WeightedAStar::path_to(std::uint32_t node) const {
  Sequence path;
  for (; node != 0; node = nodes_[node].parent) path.push_back(nodes_[node].op);
  std::ranges::reverse(path);
  return path;
}

}  // namespace loosen::planning
