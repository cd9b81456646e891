#include "postprocess/temporal/swaps.h"

#include "core/tolerances.h"

namespace loosen::temporal {
namespace {

/// An exclusive access may be a read together with a write.
bool may_read(const Step& footprint, Atom atom) {
  const auto access = std::ranges::find(footprint.accesses, atom, &Access::atom);
  return access != footprint.accesses.end() &&
         (access->mode == Mode::read || access->mode == Mode::exclusive);
}

}  // namespace

Swaps::Swaps(const Instance& instance, const Interactions& interactions)
    : instance_(instance),
      interactions_(interactions),
      literals_(instance.task.literal_count()),
      freed_(empty_matrix(instance.task.size())) {
  find_literal_uses();
  for (const Literal literal : instance.task.literals()) drop_mended_threats(literal);
  for (const Counter& counter : instance.rules.counters) find_counter_uses(counter);
}

void Swaps::find_literal_uses() {
  std::vector<bool> holds = instance_.task.initial;
  const auto value_of = [&](Atom atom) { return literal_of(atom, holds[positive(atom)]); };
  for (const Point point : interactions_.points()) {
    const Step& footprint = interactions_.footprint(point);
    for (const Access access : footprint.accesses) {
      const bool is_need = instance_.rules.is_plain[point]
                               ? contains_sorted(footprint.consumes, value_of(access.atom))
                               : may_read(footprint, access.atom);
      if (is_need) literals_[value_of(access.atom)].needs.push_back({point, point});
    }
    for (const Literal literal : footprint.produces) {
      literals_[literal].producers.push_back(point);
      literals_[negation(literal)].threats.push_back(point);
      holds[literal] = true;
      holds[negation(literal)] = false;
    }
  }
  for (const StepId step : instance_.task.step_ids()) {
    const Time duration = interactions_.time(end_of(step)) - interactions_.time(start_of(step));
    if (duration <= tolerance::simultaneous) continue;
    for (const Literal literal : instance_.plan.steps[step].protects)
      literals_[literal].needs.push_back({start_of(step), end_of(step)});
  }
  for (const Atom atom : instance_.rules.goal_reads) literals_[value_of(atom)].needs.emplace_back();
  for (LiteralUses& uses : literals_) {
    for (const Need& need : uses.needs) {
      if (need.from) uses.needs_of.emplace(step_of(*need.from), need);
    }
  }
}

/// A start whose own end gives the literal back, with no need in between, never does harm. Leaving
/// those out keeps the test quick on a lock.
void Swaps::drop_mended_threats(Literal literal) {
  LiteralUses& uses = literals_[literal];
  if (std::ranges::any_of(uses.needs, [](const Need& need) { return need.from != need.until; }))
    return;
  std::erase_if(uses.threats, [&](Point threat) {
    if (instance_.plan.is_timed(threat) || !is_start(threat)) return false;
    const Point end = end_of(step_of(threat));
    const auto is_inside = [&](const Need& need) {
      return need.from && interactions_.place(*need.from) > interactions_.place(threat) &&
             interactions_.place(*need.from) <= interactions_.place(end);
    };
    return contains_sorted(interactions_.footprint(end).produces, literal) &&
           std::ranges::none_of(uses.needs, is_inside);
  });
}

void Swaps::find_counter_uses(const Counter& counter) {
  CounterUses& uses = counters_[counter.fluent];
  std::map<Point, Level> amounts;
  for (const auto [point, amount] : counter.changes) {
    amounts[point] = amount;
    if (!instance_.plan.is_timed(point)) uses.net_changes[step_of(point)] += amount;
  }
  std::map<Point, Counter::Limit> limits;
  for (const Counter::Limit& limit : counter.limits) {
    if (!limit.over_all) limits[limit.point] = limit;
  }
  Level level = counter.initial;
  for (const Point point : interactions_.points()) {
    if (may_read(interactions_.footprint(point), counter.fluent)) {
      const Counter::Limit& limit = limits[point];
      const bool is_limit_all = instance_.rules.is_plain[point];
      uses.readers[point] =
          is_limit_all ? Leeway{level - limit.least, limit.most - level} : Leeway{};
    }
    if (const auto change = amounts.find(point); change != amounts.end()) level += change->second;
  }
}

bool Swaps::are_freed(Point one, Point other) const {
  return !instance_.plan.is_timed(one) && !instance_.plan.is_timed(other) &&
         freed_[step_of(one)][step_of(other)];
}

/// For points that interact, and so have a link of their own.
bool Swaps::is_ordered(Point before, Point after) const {
  return !are_freed(before, after) && interactions_.is_ordered(before, after);
}

bool Swaps::is_established(Literal literal, const Need& need) const {
  const auto supplies = [&](Point producer) {
    if (producer == need.from) return need.from != need.until;
    return is_ordered(producer, *need.from);
  };
  return !need.from || instance_.task.initial[literal] ||
         std::ranges::any_of(literals_[literal].producers, supplies);
}

bool Swaps::is_safe_from(Literal literal, const Need& need, Point threat) const {
  const bool is_apart = need.from && are_freed(threat, *need.from);
  if (need.from && !is_apart) {
    const bool is_later = need.from == need.until
                              ? interactions_.place(threat) >= interactions_.place(*need.from)
                              : interactions_.time(threat) >= interactions_.time(*need.until);
    if (is_later) return true;
  }
  const auto is_knight = [&](Point producer) {
    const bool is_own_start = need.from != need.until && producer == need.from;
    const bool is_in_needing_step = need.from && step_of(producer) == step_of(*need.from);
    const bool is_in_threatening_step = step_of(producer) == step_of(threat);
    const bool follows_threat = is_ordered(threat, producer) || (is_apart && is_in_needing_step);
    const bool precedes_need = !need.from || is_own_start ||
                               (producer != need.from && is_ordered(producer, *need.from)) ||
                               (is_apart && is_in_threatening_step);
    return follows_threat && precedes_need;
  };
  return std::ranges::any_of(literals_[literal].producers, is_knight);
}

/// Only an ordering between the two steps has gone, so only their needs and threats can have lost a
/// knight.
bool Swaps::holds(Literal literal, StepId first, StepId second) const {
  const LiteralUses& uses = literals_[literal];
  for (const StepId step : {first, second}) {
    const auto [own, last] = uses.needs_of.equal_range(step);
    for (auto entry = own; entry != last; ++entry) {
      const Need& need = entry->second;
      const auto is_harmless = [&](Point threat) { return is_safe_from(literal, need, threat); };
      if (!is_established(literal, need) || !std::ranges::all_of(uses.threats, is_harmless))
        return false;
    }
  }
  return std::ranges::all_of(uses.threats, [&](Point threat) {
    const auto is_safe = [&](const Need& need) { return is_safe_from(literal, need, threat); };
    const bool is_theirs = step_of(threat) == first || step_of(threat) == second;
    return !is_theirs || std::ranges::all_of(uses.needs, is_safe);
  });
}

bool Swaps::find_shifts(Atom fluent, StepId first, StepId second,
                        std::vector<std::pair<Level*, Level>>& shifts) {
  const auto counter = counters_.find(fluent);
  if (counter == counters_.end()) return false;
  CounterUses& uses = counter->second;
  const auto shift_readers = [&](StepId step, Level change) {
    for (const Point point : {start_of(step), end_of(step)}) {
      const auto reader = uses.readers.find(point);
      if (reader == uses.readers.end()) continue;
      shifts.emplace_back(change < 0 ? &reader->second.down : &reader->second.up, std::abs(change));
    }
  };
  shift_readers(first, uses.net_changes[second]);
  shift_readers(second, -uses.net_changes[first]);
  return true;
}

void Swaps::set_freed(StepId one, StepId other, bool is_freed) {
  for (const auto& [row, column] : {std::pair(one, other), std::pair(other, one)})
    is_freed ? freed_[row].set(column) : freed_[row].reset(column);
}

bool Swaps::try_to_free(StepId first, StepId second, std::span<const Atom> atoms) {
  set_freed(first, second, true);
  std::vector<std::pair<Level*, Level>> shifts;
  const auto allows = [&](Atom atom) {
    if (instance_.task.atoms[atom].kind == AtomKind::fluent)
      return find_shifts(atom, first, second, shifts);
    return holds(positive(atom), first, second) && holds(negative(atom), first, second);
  };
  const auto has_room = [](const auto& shift) { return shift.second <= *shift.first; };
  if (!std::ranges::all_of(atoms, allows) || !std::ranges::all_of(shifts, has_room)) {
    set_freed(first, second, false);
    return false;
  }
  for (const auto& [leeway, amount] : shifts) *leeway -= amount;
  return true;
}

}  // namespace loosen::temporal
