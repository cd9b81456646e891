#include "postprocess/planning/road_map.h"

namespace loosen::planning {

RoadMap::RoadMap(const OperatorIndex& index) {
  const Table& table = index.table();
  number_places(index);
  std::vector<std::pair<OperatorId, Visit>> all;
  std::vector<Visit> own;
  for (const OperatorId op : Ids<OperatorId>(table.operators.size())) {
    find_visits(table[op], own);
    for (const Visit& visit : own) all.emplace_back(op, visit);
    const auto moves = [](const Visit& visit) { return visit.from != visit.to; };
    const auto is_other_goal = [&](Literal literal) {
      return index.is_goal(literal) && !is_place(literal);
    };
    is_road_.push_back(index.is_movement(op) && std::ranges::count_if(own, moves) == 1 &&
                       std::ranges::none_of(index.changes(op), is_other_goal));
  }
  visits_ = Lists<Visit>(table.operators.size(), [&](const auto& emit) {
    for (const auto& [op, visit] : all) emit(op, visit);
  });

  std::erase_if(all, [&](const auto& entry) {
    const auto& [op, visit] = entry;
    return !index.is_movement(op) || visit.from == visit.to || visit.from == nowhere ||
           visit.to == nowhere;
  });
  into_ = Lists<Edge>(place_count(), [&](const auto& emit) {
    for (const auto& [op, visit] : all) emit(visit.to, Edge{op, visit.from});
  });
  from_ = Lists<Edge>(place_count(), [&](const auto& emit) {
    for (const auto& [op, visit] : all) emit(visit.from, Edge{op, visit.to});
  });
}

void RoadMap::number_places(const OperatorIndex& index) {
  const Table& table = index.table();
  for (const Atom atom : Ids<Atom>(table.atoms.size())) {
    if (index.variable_of(atom)) atoms_.push_back(atom);
  }
  stable_sort_by(atoms_, [&](Atom atom) { return index.variable_of(atom); });
  places_.assign(table.atoms.size(), nowhere);
  for (Place place = 0; place < atoms_.size(); ++place) {
    const Atom atom = atoms_[place];
    if (place == 0 || index.variable_of(atom) != index.variable_of(atoms_[place - 1])) {
      first_places_.push_back(place);
      starts_.push_back(nowhere);
      destinations_.push_back(nowhere);
    }
    places_[atom] = place;
    vehicles_.push_back(starts_.size() - 1);
    if (table.initial[atom]) starts_.back() = place;
    if (index.is_goal(positive(atom))) destinations_.back() = place;
  }
  first_places_.push_back(atoms_.size());
}

void RoadMap::find_visits(const Operator& op, std::vector<Visit>& visits) const {
  visits.clear();
  const auto visit_of = [&](Place place) -> Visit& {
    const auto known = std::ranges::find(visits, vehicles_[place], &Visit::vehicle);
    return known != visits.end() ? *known : visits.emplace_back(Visit{vehicles_[place]});
  };
  for (const Literal need : op.needs) {
    const Place place = places_[atom_of(need)];
    if (place == nowhere || !is_positive(need)) continue;
    Visit& visit = visit_of(place);
    visit.from = place;
    visit.to = contains_sorted(op.effects, negation(need)) ? nowhere : place;
  }
  for (const Literal effect : op.effects) {
    const Place place = places_[atom_of(effect)];
    if (place != nowhere && is_positive(effect)) visit_of(place).to = place;
  }
}

}  // namespace loosen::planning
