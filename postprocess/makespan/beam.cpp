#include "postprocess/makespan/beam.h"

#include "loosen/invariant.h"

namespace loosen::sequencing {

Beam::Beam(const LowerBounds& bounds, const flow::Kinds& kinds, flow::Projection projection,
           std::vector<double>& urgency, Best& best, search::Random& random)
    : bounds_(bounds),
      kinds_(kinds),
      projection_(std::move(projection)),
      urgency_(urgency),
      best_(best),
      random_(random),
      flow_(kinds, projection_, best),
      pool_(kinds, projection_),
      initial_(flow::initial_facts(bounds.task)),
      layer_(initial_.size()) {}

std::int64_t Beam::slots_left() const {
  return best_.upper() / bounds_.quantum() - 1 - std::ssize(links_);
}

const flow::Rest& Beam::rest_of(const Layer& layer, const BeamEntry& node) {
  rest_.state = node.state;
  flow::count_remaining(kinds_, layer.facts[node.facts], rest_);
  return rest_;
}

void Beam::expand(const Layer& parents, std::uint32_t place) {
  const BeamEntry& parent = parents.nodes[place];
  const flow::Rest& rest = rest_of(parents, parent);
  pool_.start_from(rest);
  const std::int64_t left = slots_left();
  const auto first = static_cast<std::uint32_t>(projection_.first_slot[parent.state]);
  const std::size_t last = projection_.first_slot[parent.state + 1];
  flow::Facts after;
  for (std::uint32_t index = first; index < last; ++index) {
    const flow::Projection::Slot& slot = projection_.slots[index];
    if (!flow::run_slot(kinds_, slot, rest, parents.facts[parent.facts], after)) continue;
    const std::int64_t worth = pool_.worth_after(index);
    if (flow::slots_for(worth) > left) continue;
    const auto [facts, is_new] = layer_.facts.insert(after);
    if (!is_new) continue;
    double merit = parent.merit;
    for (const flow::KindId kind : slot.kinds) merit += urgency_[kind];
    layer_.nodes.push_back({{place, index}, facts, slot.to, worth, merit, random_.unit()});
  }
  namespace tuned = tuning::flow;
  const std::size_t effort =
      tuned::pool_size * kinds_.size() + tuned::effort_a_slot * (last - first);
  effort_ += effort;
  flow_allowance_ += effort;
}

void Beam::keep_best(std::size_t count) {
  std::vector<BeamEntry>& nodes = layer_.nodes;
  if (nodes.size() <= count) return;
  const auto end = nodes.begin() + static_cast<std::ptrdiff_t>(count);
  std::ranges::nth_element(nodes, end, {}, &BeamEntry::rank);
  least_left_out_ = std::min(least_left_out_, std::ssize(links_) + flow::slots_for(end->worth));
  nodes.erase(end, nodes.end());
}

/// Frees the facts of the nodes that are gone.
void Beam::compact() {
  const search::StateStore all = std::exchange(layer_.facts, Layer(initial_.size()).facts);
  for (BeamEntry& node : layer_.nodes) node.facts = layer_.facts.insert(all[node.facts]).first;
}

bool Beam::is_dead_end(const BeamEntry& node) {
  const flow::Rest& rest = rest_of(layer_, node);
  const Time time_left = slots_left() * bounds_.quantum();
  for (const flow::KindId kind : kinds_.ids()) {
    const std::size_t count = rest.counts[kind];
    if (count > 0 && bounds_.tails[kinds_.next_step(kind, count)] >= time_left) return true;
  }
  return !flow::may_reach_goal(kinds_, rest, layer_.facts[node.facts]);
}

const Beam::BeamEntry& Beam::promising_node() {
  const std::vector<BeamEntry>& nodes = layer_.nodes;
  const BeamEntry* best = nullptr;
  for (std::size_t drawn = 0; drawn < tuning::slot_search::nodes_a_sample; ++drawn) {
    const BeamEntry& node = nodes[random_.below(nodes.size())];
    if (best == nullptr || node.rank() < best->rank()) best = &node;
  }
  return *best;
}

void Beam::learn_prices() {
  namespace tuned = tuning::slot_search;
  constexpr std::int64_t least_gain = flow::Prices::slot_worth / tuned::least_gain_divisor;
  for (std::size_t vain = 0; vain < tuned::most_vain_prices;) {
    if (layer_.nodes.empty() || flow_.effort() > flow_allowance_ || best_.should_stop()) return;
    const BeamEntry& sample = promising_node();
    const flow::Rest& rest = rest_of(layer_, sample);
    const std::int64_t left = slots_left();
    const std::optional<flow::Prices> prices = flow_.prices_for(rest, left);
    if (!prices || prices->worth(rest) < sample.worth + least_gain) {
      ++vain;
      continue;
    }
    pool_.add(*prices);
    for (BeamEntry& node : layer_.nodes)
      node.worth = std::max(node.worth, prices->worth(rest_of(layer_, node)));
    flow_allowance_ -= std::min(flow_allowance_, layer_.nodes.size() * bounds_.task.size());
    std::erase_if(layer_.nodes,
                  [&](const BeamEntry& node) { return flow::slots_for(node.worth) > left; });
  }
}

void Beam::offer_path(std::uint32_t place) {
  std::vector<Sequence> unused = kinds_.steps;
  Sequence sequence;
  for (auto links = links_.rbegin(); links != links_.rend(); ++links) {
    const Link link = (*links)[place];
    for (const flow::KindId kind : projection_.slots[link.slot].kinds) {
      sequence.push_back(unused[kind].back());
      unused[kind].pop_back();
    }
    place = link.parent;
  }
  std::ranges::reverse(sequence);
  offer(bounds_.task, sequence, best_);
  LOOSEN_ASSERT(slots_left() < 0);
}

void Beam::raise_urgency(const Layer& last) {
  namespace tuned = tuning::slot_search;
  for (double& urgency : urgency_) urgency *= tuned::urgency_kept;
  for (std::size_t drawn = 0; drawn < tuned::blamed_nodes; ++drawn) {
    const flow::Rest& rest = rest_of(last, last.nodes[random_.below(last.nodes.size())]);
    for (const flow::KindId kind : kinds_.ids()) {
      const auto steps = static_cast<double>(kinds_.steps[kind].size());
      urgency_[kind] += rest.counts[kind] / steps / tuned::blamed_nodes;
    }
  }
}

Time Beam::start(std::size_t width) {
  width_ = width;
  least_left_out_ = INT64_MAX;
  links_.clear();
  layer_ = Layer(initial_.size());
  layer_.nodes.push_back({.facts = layer_.facts.insert(initial_).first});

  const flow::Rest& whole = rest_of(layer_, layer_.nodes.front());
  const std::optional<flow::Prices> prices = flow_.prices_for(whole, slots_left());
  flow_allowance_ = flow_.effort();
  if (!prices) return 0;
  pool_.add(*prices);
  const Time bound = flow::slots_for(prices->worth(whole)) * bounds_.quantum();
  best_.raise_lower(bound);
  return bound;
}

bool Beam::advance() {
  namespace tuned = tuning::slot_search;
  const Layer parents = std::exchange(layer_, Layer(initial_.size()));
  links_.emplace_back();
  pool_.age();
  for (std::uint32_t place = 0; place < parents.nodes.size(); ++place) {
    if (best_.should_stop()) return false;
    expand(parents, place);
    if (layer_.nodes.size() > tuned::most_widths * width_) {
      keep_best(tuned::rated_widths * width_);
      compact();
    }
  }
  keep_best(tuned::rated_widths * width_);
  std::erase_if(layer_.nodes,
                [&](const BeamEntry& node) { return best_.should_stop() || is_dead_end(node); });
  learn_prices();
  // The layer may have lost any node by then, and so shows nothing.
  if (best_.should_stop()) return false;
  keep_best(width_);
  for (const BeamEntry& node : layer_.nodes) links_.back().push_back(node.link);

  const auto finished = std::ranges::find_if(layer_.nodes, [&](const BeamEntry& node) {
    return node.worth == 0 && std::ranges::max(rest_of(layer_, node).counts) == 0;
  });
  if (finished != layer_.nodes.end()) {
    offer_path(finished - layer_.nodes.begin());
  } else if (layer_.nodes.empty()) {
    raise_urgency(parents);
  } else {
    return true;
  }
  const std::int64_t best_slots = best_.upper() / bounds_.quantum();
  best_.raise_lower(std::min(least_left_out_, best_slots) * bounds_.quantum());
  return false;
}

}  // namespace loosen::sequencing
