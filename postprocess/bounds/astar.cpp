#include "postprocess/bounds/astar.h"

#include "loosen/invariant.h"
#include "postprocess/bounds/tuning.h"

namespace loosen::bounds {

AStar::AStar(const SearchTask& task, std::unique_ptr<Heuristic> heuristic, bool uses_stubborn_sets)
    : task_(task),
      heuristic_(std::move(heuristic)),
      state_(task.space.initial()),
      key_words_(search::packed_bits(task.space.basic_atoms()).size()),
      seen_(key_words_, tuning::bounds::search_bytes) {
  if (uses_stubborn_sets) stubborn_sets_.emplace(task.task);
}

StateView AStar::state_of(NodeIndex node) const {
  return StateView(states_).subspan(node * state_.size(), state_.size());
}

bool AStar::is_full() const {
  return seen_.is_full(states_.size() * sizeof(search::StateStore::Word) + heuristic_->bytes());
}

std::uint64_t AStar::advance(Cost limit, std::uint64_t work) {
  limit_ = std::min(limit_, limit);
  work_ = 0;
  if (least_g_.empty()) evaluate(std::nullopt, key_if_cheapest(0).value(), 0, 0);
  while (status_ == Status::open) {
    if (open_.empty() || open_.begin()->first.first >= limit_) {
      lower_ = std::max(lower_, limit_);
      status_ = Status::exhausted;
      break;
    }
    auto& [order, entries] = *open_.begin();
    lower_ = order.first;
    if (is_full()) status_ = Status::out_of_memory;
    if (work_ >= work || status_ != Status::open) break;
    const Entry entry = entries.back();
    entries.pop_back();
    if (entries.empty()) open_.erase(open_.begin());
    take(entry, lower_);
  }
  return work_;
}

void AStar::take(const Entry& entry, Cost f) {
  constexpr std::uint64_t work_an_entry = 10;
  work_ += work_an_entry;
  const bool is_evaluated = entry.edge.op == no_operator;
  const Cost g = nodes_[entry.edge.parent].g + (is_evaluated ? 0 : task_.costs[entry.edge.op]);
  if (g > least_g_[entry.key]) return;
  if (is_evaluated) return expand(entry.edge.parent, f);
  task_.space.apply(entry.edge.op, state_of(entry.edge.parent), state_);
  evaluate(entry.edge, entry.key, g, f);
}

void AStar::evaluate(std::optional<Heuristic::Edge> edge, std::uint32_t key, Cost g, Cost f) {
  work_ += task_.space.derive(state_);
  if (holds(state_, task_.task.goal)) {
    // Or some estimate on its way was too high.
    LOOSEN_ASSERT(g == f);
    for (; edge; edge = edge->parent == 0 ? std::nullopt : std::optional(nodes_[edge->parent].edge))
      plan_.push_back(edge->op);
    std::ranges::reverse(plan_);
    status_ = Status::has_plan;
    return;
  }
  const Cost h = heuristic_->evaluate(state_, edge, limit_ - g);
  work_ += heuristic_->take_work();
  if (g + h >= limit_) return;
  const auto node = static_cast<NodeIndex>(nodes_.size());
  nodes_.push_back({edge.value_or(Heuristic::Edge{}), g});
  states_.insert(states_.end(), state_.begin(), state_.end());
  if (g + h > f) return push({{node, no_operator}, key}, g, g + h);
  expand(node, f);
}

void AStar::expand(NodeIndex node, Cost f) {
  constexpr std::uint64_t work_a_child = 4;
  const StateView parent = state_of(node);
  heuristic_->open(node, parent);
  work_ += task_.space.find_applicable(parent, applicable_);
  if (stubborn_sets_) work_ += stubborn_sets_->prune(parent, applicable_);
  for (const OperatorIndex op : applicable_) {
    const Cost g = nodes_[node].g + task_.costs[op];
    if (g >= limit_) continue;
    task_.space.apply(op, parent, state_);
    const Cost child_f = std::max(f, g + heuristic_->guess(op, parent, state_));
    if (child_f >= limit_) continue;
    if (const std::optional<std::uint32_t> key = key_if_cheapest(g))
      push({{node, op}, *key}, g, child_f);
  }
  work_ += work_a_child * applicable_.size() + heuristic_->take_work();
}

std::optional<std::uint32_t> AStar::key_if_cheapest(Cost g) {
  constexpr std::uint64_t work_a_lookup = 12;
  key_.assign(state_.begin(), state_.begin() + static_cast<std::ptrdiff_t>(key_words_));
  work_ += work_a_lookup + task_.symmetries.normalise(key_, scratch_);
  const auto [key, is_new] = seen_.insert(key_);
  if (is_new) least_g_.push_back(endless);
  if (g >= least_g_[key]) return std::nullopt;
  least_g_[key] = g;
  return key;
}

void AStar::push(const Entry& entry, Cost g, Cost f) {
  open_[{f, f - g}].push_back(entry);
}

}  // namespace loosen::bounds
