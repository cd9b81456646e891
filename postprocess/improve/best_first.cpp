#include "postprocess/improve/best_first.h"

#include "postprocess/improve/tuning.h"

namespace loosen::improving {
namespace {

/// In [0, 1), and the same for one operator and salt.
float jitter(OperatorId op, std::uint64_t salt) {
  constexpr Word golden_ratio = 0x9E3779B97F4A7C15U;
  Word code = (op + salt) * golden_ratio;
  code = (code ^ code >> 32U) * golden_ratio;
  return static_cast<float>(code >> 40U) * 0x1p-24F;
}

}  // namespace

Taste Taste::random(Workshop& shop) {
  namespace tuned = tuning::improve;
  return {.step_price =
              static_cast<float>(shop.random.factor(tuned::step_price) * shop.judge.mean_price()),
          .noise = static_cast<float>(shop.random.factor(tuned::noise)),
          .salt = shop.random.below(UINT32_MAX)};
}

float BestFirst::weigh(const Query& query, OperatorId id) const {
  const Taste& taste = query.taste;
  if (!query.focus.allows(id) || taste.banned == id) return 0;
  const Operator& op = shop_.table[id];
  if (!query.allowance.empty() && query.allowance[op.call.symbol] <= 0) return 0;
  double weight = shop_.judge.price(op) + taste.step_price;
  weight *= 1 + taste.noise * jitter(id, taste.salt);
  if (query.timeline != nullptr && taste.waiting_weight > 0) {
    const Time wait = std::max<Time>(query.timeline->earliest(op) - taste.free_until, 0);
    weight += taste.waiting_weight * to_units(wait);
  }
  shop_.machine.work += 3;
  return static_cast<float>(weight);
}

void BestFirst::push(const Entry& entry, bool is_preferred) {
  for (std::size_t queue = 0; queue < (is_preferred ? 2U : 1U); ++queue) {
    queues_.at(queue).push_back(entry);
    std::ranges::push_heap(queues_.at(queue), std::greater());
  }
  ++shop_.machine.work;
}

std::optional<BestFirst::Entry> BestFirst::pop() {
  std::vector<Entry>& queue = queues_.at(queues_[1].empty() ? 0 : ++turn_ % 2);
  if (queue.empty()) return std::nullopt;
  std::ranges::pop_heap(queue, std::greater());
  const Entry entry = queue.back();
  queue.pop_back();
  shop_.machine.work += 4 + state_.size() / 4;
  return entry;
}

bool BestFirst::is_allowed(const Query& query, std::uint32_t node, OperatorId op) const {
  if (query.allowance.empty()) return true;
  const std::uint32_t schema = shop_.table[op].call.symbol;
  int left = query.allowance[schema];
  for (; node != 0; node = nodes_[node].parent)
    left -= shop_.table[nodes_[node].op].call.symbol == schema ? 1 : 0;
  return left > 0;
}

std::optional<std::uint32_t> BestFirst::step(const Query& query, std::uint32_t node,
                                             RelaxedPlans::Choice choice) {
  if (!is_allowed(query, node, choice.op) || !shop_.machine.apply(choice.op, state_))
    return std::nullopt;
  const Outcome& outcome = shop_.machine.outcome();
  const Node next{.parent = node,
                  .op = choice.op,
                  .weight = nodes_[node].weight + choice.weight,
                  .price = nodes_[node].price +
                           static_cast<float>(shop_.judge.price(outcome.duration, outcome.cost))};
  if (next.price > query.most_price) return std::nullopt;
  const auto [index, is_new] = shop_.store.insert(state_);
  if (is_new) nodes_.emplace_back();
  if (!is_new && next.weight >= nodes_[index].weight) return std::nullopt;
  // A state that was expanded takes the lighter path, but is worth expanding again only if that
  // leaves it more to spend.
  const bool stays_closed =
      nodes_[index].is_expanded && (query.trust == 0 || next.price >= nodes_[index].price);
  nodes_[index] = next;
  nodes_[index].is_expanded = stays_closed;
  return index;
}

void BestFirst::look_ahead(const Query& query, std::uint32_t node, float estimate) {
  for (const RelaxedPlans::Choice choice : shop_.relaxed_plans.plan()) {
    if (!all_hold(state_, shop_.table[choice.op].needs)) continue;
    const std::optional<std::uint32_t> next = step(query, node, choice);
    if (!next || shop_.store.is_full()) break;
    node = *next;
    estimate -= choice.weight;
    push({nodes_[node].weight + query.greed * estimate, estimate, node}, true);
  }
}

void BestFirst::expand(const Query& query, std::uint32_t node) {
  nodes_[node].is_expanded = true;
  const std::optional<float> estimate = shop_.relaxed_plans.evaluate(state_);
  if (!estimate) return;
  if (query.trust > 0) {
    double price = 0;
    for (const RelaxedPlans::Choice choice : shop_.relaxed_plans.plan())
      price += shop_.judge.price(shop_.table[choice.op]);
    if (nodes_[node].price + query.trust * price > query.most_price) return;
  }
  for (const RelaxedPlans::Choice choice : shop_.relaxed_plans.choices()) {
    const bool is_helpful = shop_.relaxed_plans.is_in_plan(choice.op);
    const float rest = is_helpful ? *estimate - choice.weight : *estimate;
    push({nodes_[node].weight + choice.weight + query.greed * rest, rest, node, choice},
         is_helpful);
  }
  if (query.looks_ahead) look_ahead(query, node, *estimate);
}

bool BestFirst::has_met_its_like(std::uint32_t node) {
  const float price = nodes_[node].price;
  const auto [entry, is_new] =
      lightest_.try_emplace(shop_.fingerprints.of(state_, shop_.machine), price);
  return !is_new && std::exchange(entry->second, std::min(entry->second, price)) <= price;
}

std::optional<Sequence> BestFirst::find(const Query& query) {
  Machine& machine = shop_.machine;
  const std::uint64_t first_work = machine.work;
  shop_.relaxed_plans.aim(query.start, query.target,
                          [&](OperatorId id) { return weigh(query, id); });
  shop_.store.clear();
  shop_.store.insert(query.start);
  nodes_.assign(1, {});
  queues_[0].assign(1, {});
  queues_[1].clear();

  // Where waiting counts, two agents in the same state may be free at different times.
  const bool has_symmetry = query.taste.waiting_weight == 0 && shop_.fingerprints.aim(query.target);
  lightest_ = {};
  has_run_dry_ = false;
  std::size_t expansions = 0;
  while (const std::optional<Entry> entry = pop()) {
    const StateView parent = shop_.store[entry->node];
    state_.assign(parent.begin(), parent.end());
    const std::optional<std::uint32_t> node =
        entry->choice.weight == 0 ? entry->node : step(query, entry->node, entry->choice);
    if (!node || nodes_[*node].is_expanded) continue;
    if (machine.satisfies(state_, query.target)) return path_to(*node);

    if (has_symmetry && has_met_its_like(*node)) continue;
    if (shop_.is_time_up()) return std::nullopt;
    const bool is_spent = ++expansions > query.most_expansions ||
                          (expansions > 1 && machine.work - first_work > query.most_work);
    if (is_spent || shop_.store.is_full(2 * queues_[0].size() * sizeof(Entry))) return std::nullopt;
    expand(query, *node);
  }
  has_run_dry_ = true;
  return std::nullopt;
}

Sequence BestFirst::path_to(std::uint32_t node) const {
  Sequence path;
  for (; node != 0; node = nodes_[node].parent) path.push_back(nodes_[node].op);
  std::ranges::reverse(path);
  return path;
}

}  // namespace loosen::improving
