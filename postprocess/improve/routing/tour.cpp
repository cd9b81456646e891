#include "postprocess/improve/routing/tour.h"

namespace loosen::improving {

Tour::Tour(Worker& worker)
    : worker_(worker),
      is_produced_(2 * worker.table.atoms.size()),
      producers_(2 * worker.table.atoms.size()) {}

void Tour::assign(const Sequence& stops) {
  stops_ = stops;
  suppliers_.clear();
  first_suppliers_.assign(1, 0);
  consumer_counts_.assign(size(), 0);
  consumers_.assign(size(), none);
  is_produced_.clear();
  for (Position stop = 0; stop < size(); ++stop) {
    for (const Literal need : worker_.table[stops_[stop]].needs) {
      if (!is_produced_.has(need)) continue;
      suppliers_.push_back(producers_[need]);
      ++consumer_counts_[producers_[need]];
      consumers_[producers_[need]] = stop;
    }
    first_suppliers_.push_back(suppliers_.size());
    for (const Literal change : worker_.index.changes(stops_[stop]))
      is_produced_.remove(negation(change));
    const std::optional<Literal> main_effect = worker_.index.main_effect(stops_[stop]);
    if (main_effect && !worker_.roads.is_place(*main_effect) && is_produced_.add(*main_effect))
      producers_[*main_effect] = stop;
  }
  worker_.simulator.work += 2 * stops.size();
}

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

bool Driver::is_ready(OperatorId op) const {
  ++worker_.simulator.work;
  return std::ranges::all_of(worker_.table[op].needs, [&](Literal need) {
    return holds(state_, need) || worker_.roads.is_place(need);
  });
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
  std::size_t kept = 0;
  for (OperatorId op : stops) {
    const auto is_needed = [&] {
      const std::optional<Literal> main_effect = worker_.index.main_effect(op);
      return main_effect && worker_.index.is_goal(*main_effect) && !holds(state_, *main_effect);
    };
    if (!is_ready(op)) {
      const std::span<const OperatorId> others = variants(op);
      const auto other =
          std::ranges::find_if(others, [&](OperatorId one) { return is_ready(one); });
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
