#include "postprocess/planning/navigator.h"

#include "loosen/invariant.h"

namespace loosen::planning {
namespace {

/// In least lengths.
constexpr double no_way = 1e10;

}  // namespace

Navigator::Navigator(const RoadMap& map, Simulator& simulator, const Pricing& pricing,
                     double least_length, std::size_t most_bytes)
    : map_(map),
      simulator_(simulator),
      pricing_(pricing),
      least_length_(least_length),
      far_(static_cast<float>(no_way * least_length)),
      most_hops_(most_bytes / sizeof(Hop)),
      trees_(map.place_count()),
      is_reached_(map.place_count()),
      reached_(map.place_count()) {
  LOOSEN_ASSERT(least_length > 0);
}

void Navigator::push(float key, Place place) {
  queue_.emplace_back(key, place);
  std::ranges::push_heap(queue_, std::greater());
}

std::pair<float, Place> Navigator::pop() {
  std::ranges::pop_heap(queue_, std::greater());
  const std::pair<float, Place> entry = queue_.back();
  queue_.pop_back();
  simulator_.work += 4;
  return entry;
}

/// Dijkstra's algorithm, backwards.
void Navigator::build_tree(Place to) {
  if (hops_ > most_hops_) {
    trees_ = std::vector<Tree>(trees_.size());
    hops_ = 0;
  }
  const Vehicle vehicle = map_.vehicle_at(to);
  auto& [hops, first] = trees_[to];
  first = map_.first_place(vehicle);
  hops.assign(map_.end_place(vehicle) - first, {far_});
  hops_ += hops.size();
  hops[to - first].distance = 0;
  queue_.assign(1, {0, to});
  while (!queue_.empty()) {
    const auto [distance, place] = pop();
    if (distance > hops[place - first].distance) continue;
    simulator_.work += map_.edges_into(place).size() / 4;
    for (const RoadMap::Edge edge : map_.edges_into(place)) {
      Hop& known = hops[edge.place - first];
      if (known.distance <= distance || distance + length(edge.op) >= known.distance) continue;
      known = {distance + length(edge.op), {edge.op, place}};
      push(known.distance, edge.place);
    }
  }
}

bool Navigator::is_open(OperatorId op, Vehicle vehicle, StateView state) const {
  ++simulator_.work;
  return std::ranges::all_of(simulator_.table()[op].needs, [&](Literal need) {
    const Place place = map_.place_of(atom_of(need));
    return holds(state, need) || (place != nowhere && map_.vehicle_at(place) == vehicle);
  });
}

bool Navigator::find_way(Place from, Place to, StateView state, Sequence& path) {
  path.clear();
  if (distance(from, to) >= far_) return false;
  for (Place place = from; place != to;) {
    const RoadMap::Edge next = hop(place, to).next;
    if (!is_open(next.op, map_.vehicle_at(to), state)) return find_way_round(from, to, state, path);
    path.push_back(next.op);
    place = next.place;
  }
  return true;
}

/// A*, with the tree's distances as its heuristic.
bool Navigator::find_way_round(Place from, Place to, StateView state, Sequence& path) {
  path.clear();
  // Among ways of one length, the one that has come furthest goes first.
  constexpr float tie_breaker = 1.001F;
  const auto key = [&](Place place) {
    return reached_[place].distance + tie_breaker * hop(place, to).distance;
  };
  is_reached_.clear();
  is_reached_.add(from);
  reached_[from] = {};
  queue_.assign(1, {key(from), from});
  while (!queue_.empty() && queue_.front().second != to) {
    const auto [old_key, place] = pop();
    if (old_key > key(place)) continue;
    for (const RoadMap::Edge edge : map_.edges_from(place)) {
      const float distance = reached_[place].distance + length(edge.op);
      if (is_reached_.has(edge.place) && distance >= reached_[edge.place].distance) continue;
      if (!is_open(edge.op, map_.vehicle_at(to), state)) continue;
      is_reached_.add(edge.place);
      reached_[edge.place] = {distance, {edge.op, place}};
      push(key(edge.place), edge.place);
    }
  }
  if (queue_.empty()) return false;
  for (Place place = to; place != from; place = reached_[place].next.place)
    path.push_back(reached_[place].next.op);
  std::ranges::reverse(path);
  return true;
}

}  // namespace loosen::planning
