#include "postprocess/improve/routing/job_insertion.h"

namespace loosen::improving {

/// `none` unless the pattern has the vehicle.
std::uint32_t JobInsertion::slot_of(Vehicle vehicle) const {
  const std::vector<Vehicle>& vehicles = request_->pattern.vehicles;
  for (std::uint32_t slot = 0; slot < vehicles.size(); ++slot) {
    if (vehicles[slot] == vehicle) return slot;
  }
  return none;
}

double JobInsertion::find_events(const Sequence& stops) {
  const JobPattern& pattern = request_->pattern;
  Places last{};
  Places ends{};
  for (std::size_t slot = 0; slot < pattern.vehicles.size(); ++slot) {
    last.at(slot) = worker_.roads.starts()[pattern.vehicles[slot]];
    ends.at(slot) = worker_.roads.destinations()[pattern.vehicles[slot]];
  }
  events_.clear();
  is_own_.assign(stops.size(), false);
  Sequence rest;
  for (Position position = 0; position < stops.size(); ++position) {
    const OperatorId op = stops[position];
    Event event{position, bits_.transition_of(op), last};
    const bool changes = (event.transition.adds | event.transition.deletes) != 0;
    is_own_[position] = changes && contains_sorted(pattern.operators, op);
    if (is_own_[position]) continue;
    for (const Visit& visit : worker_.roads.visits(op)) {
      const std::uint32_t slot = slot_of(visit.vehicle);
      if (slot == none) continue;
      event.visited |= 1U << slot;
      event.after[slot] = visit.from;
      last[slot] = visit.to;
    }
    if (event.visited != 0 || event.transition != JobPattern::Transition())
      events_.push_back(event);
  }
  events_.push_back({static_cast<Position>(stops.size()), {}, last, ends});
  for (std::size_t event = events_.size() - 1; event-- > 0;) {
    for (std::size_t slot = 0; slot < pattern.vehicles.size(); ++slot) {
      if ((events_[event].visited >> slot & 1U) == 0)
        events_[event].after[slot] = events_[event + 1].after[slot];
    }
  }
  worker_.simulator.work += 2 * stops.size();
  if (std::ranges::count(is_own_, true) == 0) return 0;
  apply_edits({}, stops, rest);
  return driver_.estimate(stops) - driver_.estimate(rest);
}

bool JobInsertion::offer(const Label& label) {
  constexpr std::size_t most_labels = 48;
  std::uint32_t index = 0;
  for (; index < labels_.size(); ++index) {
    const Label& known = labels_[index];
    if (known.bits == label.bits && known.place == label.place && known.vehicle == label.vehicle)
      break;
  }
  if (index < labels_.size() ? labels_[index].key <= label.key : index == most_labels) return false;
  if (index == labels_.size()) labels_.emplace_back();
  labels_[index] = label;
  open_.push_back(index);
  return true;
}

/// Most labels of a gap have their vehicles in the same places, so the answers are kept.
JobInsertion::Choice JobInsertion::cheapest(const JobPattern::Option& option, const Label& from,
                                            const Event& event) {
  std::vector<Choice>& known = choices_[&option - request_->pattern.options.data()];
  for (const Choice& choice : known) {
    if (choice.vehicle == from.vehicle && choice.place == from.place) return choice;
  }
  Choice best{from.vehicle, from.place};
  for (const OperatorId op : option.operators) {
    double detour = 0;
    for (const Visit& visit : worker_.roads.visits(op)) {
      const std::uint32_t slot = slot_of(visit.vehicle);
      detour += worker_.navigator.detour(from.place_of(slot, event), visit, event.after[slot]);
    }
    const double rise = worker_.scorer.price(op) + std::max(detour, 0.0);
    if (rise < best.rise) best = {from.vehicle, from.place, rise, op};
    ++worker_.simulator.work;
    if (detour <= 0) break;
  }
  return known.emplace_back(best);
}

void JobInsertion::take(const JobPattern::Option& option, Label from, const Event& event,
                        Position position, double lateness) {
  const Choice choice = cheapest(option, from, event);
  const double rise = choice.rise;
  const OperatorId op = choice.op;
  if (from.rise + rise > request_->most_rise) return;

  const bool reaches_goal = (option.transition.adds & goal_bits_) != 0;
  const double share = !request_->leans ? worker_.random.unit()
                       : reaches_goal   ? lateness
                                        : 1 - lateness;
  Label next = from;
  next.bits = option.transition.after(from.bits);
  next.rise += rise;
  next.key += rise + request_->noise * share;
  next.edit = edits_.size();
  for (const Visit& visit : worker_.roads.visits(op)) {
    const std::uint32_t slot = slot_of(visit.vehicle);
    if (visit.to == from.place_of(slot, event)) continue;
    const bool is_back = visit.to == event.before[slot];
    next.vehicle = is_back ? none : slot;
    next.place = is_back ? nowhere : visit.to;
  }
  worker_.simulator.work += 2;
  if (offer(next)) edits_.push_back({from.edit, position, op});
}

/// `lateness` is the share of the tour that lies before the gap.
void JobInsertion::fill_gap(const Event& event, Position position, double lateness) {
  choices_.resize(request_->pattern.options.size());
  for (std::vector<Choice>& known : choices_) known.clear();
  // The list grows meanwhile.
  for (std::size_t next = 0; next < open_.size();) {
    const Label label = labels_[open_[next++]];
    worker_.simulator.work += 1 + request_->pattern.options.size() / 8;
    for (const JobPattern::Option& option : request_->pattern.options) {
      if (option.transition.applies(label.bits) &&
          option.transition.after(label.bits) != label.bits)
        take(option, label, event, position, lateness);
    }
  }
}

bool JobInsertion::pass_as_variant(const Event& event, OperatorId op, Label& label) {
  if (!std::exchange(knows_variants_, true)) {
    variants_.clear();
    const std::span<const OperatorId> others = driver_.variants(op);
    const std::uint64_t rest = others.empty() ? 0 : bits_.hash_of_rest(op);
    for (const OperatorId other : others) {
      if (bits_.hash_of_rest(other) == rest)
        variants_.emplace_back(other, bits_.transition_of(other));
    }
    worker_.simulator.work += 1 + 3 * others.size();
  }
  for (const auto& [other, transition] : variants_) {
    if (!transition.applies(label.bits)) continue;
    label.bits = transition.after(label.bits);
    edits_.push_back({label.edit, event.position, other, true});
    label.edit = edits_.size() - 1;
    return true;
  }
  return false;
}

void JobInsertion::pass(const Event& event, OperatorId op) {
  passed_.swap(labels_);
  labels_.clear();
  knows_variants_ = false;
  for (Label label : passed_) {
    if (event.transition.applies(label.bits)) {
      label.bits = event.transition.after(label.bits);
    } else if (!pass_as_variant(event, op, label)) {
      continue;
    }
    if (label.vehicle != none && (event.visited >> label.vehicle & 1U) != 0) {
      label.vehicle = none;
      label.place = nowhere;
    }
    offer(label);
  }
  worker_.simulator.work += passed_.size();
  open_.resize(labels_.size());
  std::iota(open_.begin(), open_.end(), 0);
}

const JobInsertion::Label* JobInsertion::best_at_goal() const {
  JobPattern::Transition goal;
  for (const Atom atom : request_->pattern.atoms) {
    if (worker_.index.is_goal(positive(atom))) goal.needs_true |= bits_[atom];
    if (worker_.index.is_goal(negative(atom))) goal.needs_false |= bits_[atom];
  }
  for (const Literal open : request_->open_goals)
    (is_positive(open) ? goal.needs_true : goal.needs_false) &= ~bits_[atom_of(open)];
  const Label* best = nullptr;
  for (const Label& label : labels_) {
    if (goal.applies(label.bits) && (best == nullptr || label.key < best->key)) best = &label;
  }
  return best;
}

void JobInsertion::apply_edits(const Label& label, const Sequence& stops, Sequence& longer) {
  longer.clear();
  std::uint32_t edit = label.edit;
  const auto take_edits_at = [&](Position position) {
    for (; edit != none && edits_[edit].position == position; edit = edits_[edit].earlier)
      longer.push_back(edits_[edit].op);
  };
  take_edits_at(stops.size());
  for (Position position = stops.size(); position-- > 0;) {
    const bool is_replaced =
        edit != none && edits_[edit].position == position && edits_[edit].replaces;
    if (!is_replaced && !is_own_[position]) longer.push_back(stops[position]);
    take_edits_at(position);
  }
  std::ranges::reverse(longer);
  worker_.simulator.work += stops.size() / 4;
}

std::optional<double> JobInsertion::insert(const Request& request, const Sequence& stops,
                                           Sequence& longer) {
  const std::uint64_t last_work = worker_.simulator.work + tuning::improve::most_insertion_work;
  request_ = &request;
  bits_.assign(request.pattern.atoms);
  Label first;
  goal_bits_ = 0;
  for (const Atom atom : request.pattern.atoms) {
    if (worker_.table.initial[atom]) first.bits |= bits_[atom];
    if (worker_.index.is_goal(positive(atom))) goal_bits_ |= bits_[atom];
  }
  first.rise = -find_events(stops);
  edits_.clear();
  labels_.assign(1, first);
  open_.assign(1, 0);
  for (std::size_t index = 0; index < events_.size() && !labels_.empty(); ++index) {
    if (worker_.simulator.work > last_work || worker_.is_time_up()) return std::nullopt;
    const Event& event = events_[index];
    // New steps stay beside the others of their vehicle.
    const Position gap = index == 0 ? event.position : events_[index - 1].position + 1;
    fill_gap(event, gap, static_cast<double>(index) / static_cast<double>(events_.size()));
    if (event.position < stops.size()) pass(event, stops[event.position]);
  }
  const Label* best = best_at_goal();
  if (best == nullptr) return std::nullopt;
  apply_edits(*best, stops, longer);
  return best->rise;
}

}  // namespace loosen::improving
