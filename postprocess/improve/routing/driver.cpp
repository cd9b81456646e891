#include "postprocess/improve/routing/driver.h"

namespace loosen::improving {

double Driver::estimate(const Sequence& stops) {
  places_ = worker_.roads.starts();
  double sum = 0;
  for (const OperatorId op : stops) {
    sum += worker_.scorer.price.change(op);
    for (const Visit& visit : worker_.roads.visits(op))
      sum +=
          worker_.navigator.distance(std::exchange(places_[visit.vehicle], visit.to), visit.from);
  }
  for (Vehicle vehicle = 0; vehicle < places_.size(); ++vehicle)
    sum += worker_.navigator.distance(places_[vehicle], worker_.roads.destinations()[vehicle]);
  worker_.simulator.work += stops.size() / 2 + places_.size() / 8;
  return sum;
}

std::span<const OperatorId> Driver::variants(OperatorId op) {
  constexpr std::size_t most_variants = 32;
  const auto [entry, is_new] = variants_.try_emplace(op);
  Sequence& found = entry->second;
  const std::optional<Literal> main_effect = worker_.index.main_effect(op);
  if (!is_new || !main_effect) return found;
  worker_.simulator.work += worker_.index.achievers(*main_effect).size() / 2;
  for (const OperatorId other : worker_.index.achievers(*main_effect)) {
    if (other != op && found.size() < most_variants &&
        std::ranges::equal(worker_.roads.visits(other), worker_.roads.visits(op)) &&
        std::ranges::equal(worker_.index.moved_objects(other), worker_.index.moved_objects(op)))
      found.push_back(other);
  }
  return found;
}

bool Driver::take(OperatorId op, Sequence& plan) {
  if (!worker_.simulator.apply(op, state_)) return false;
  plan.push_back(op);
  change_ += worker_.scorer.price.change(worker_.simulator.outcome());
  for (const Visit& visit : worker_.roads.visits(op)) places_[visit.vehicle] = visit.to;
  return true;
}

bool Driver::go_to(Vehicle vehicle, Place place, Sequence& plan) {
  if (place == nowhere || place == places_[vehicle]) return true;
  return worker_.navigator.find_way(places_[vehicle], place, state_, way_) &&
         std::ranges::all_of(way_, [&](OperatorId op) { return take(op, plan); });
}

std::optional<double> Driver::drive(Sequence& stops, Sequence& plan) {
  state_ = worker_.simulator.initial();
  places_ = worker_.roads.starts();
  change_ = 0;
  plan.clear();
  const auto is_ready = [&](OperatorId op) {
    ++worker_.simulator.work;
    return worker_.roads.lacks_only_places(worker_.table[op], state_);
  };
  std::size_t kept = 0;
  for (OperatorId op : stops) {
    const auto is_needed = [&] {
      const std::optional<Literal> main_effect = worker_.index.main_effect(op);
      return main_effect && worker_.index.is_goal(*main_effect) && !holds(state_, *main_effect);
    };
    if (!is_ready(op)) {
      const std::span<const OperatorId> others = variants(op);
      const auto other = std::ranges::find_if(others, is_ready);
      if (other != others.end()) op = *other;
      // What it lacks may yet come from the way there.
      if (other == others.end() && !is_needed()) continue;
    }
    for (const Visit& visit : worker_.roads.visits(op)) {
      if (!go_to(visit.vehicle, visit.from, plan)) return std::nullopt;
    }
    if (take(op, plan)) {
      stops[kept++] = op;
    } else if (is_needed()) {
      return std::nullopt;
    }
  }
  stops.resize(kept);
  for (Vehicle vehicle = 0; vehicle < places_.size(); ++vehicle) {
    if (!go_to(vehicle, worker_.roads.destinations()[vehicle], plan)) return std::nullopt;
  }
  if (!worker_.simulator.satisfies(state_, worker_.table.goal)) return std::nullopt;
  return change_;
}

}  // namespace loosen::improving
