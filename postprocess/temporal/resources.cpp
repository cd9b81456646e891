#include "postprocess/temporal/resources.h"

#include <map>
#include <numeric>

#include "core/tolerances.h"

namespace loosen::temporal {
namespace {

/// The same counter with its sign turned round.
Counter negated(Counter counter) {
  counter.initial = -counter.initial;
  for (Counter::Change& change : counter.changes) change.amount = -change.amount;
  for (Counter::Limit& limit : counter.limits)
    limit = {limit.point, limit.over_all, -limit.most, -limit.least};
  return counter;
}

/// What a step takes of a counter, and the least levels that it asks for.
struct Holding {
  Level taken = 0;
  Level given = 0;
  Level least_after_start = -unlimited;
  Level least_at_end = -unlimited;
};
using Holdings = std::map<StepId, Holding>;

class ResourceFinder {
 public:
  ResourceFinder(const TemporalPlan& plan, const PointRules& rules,
                 std::span<const Time> least_durations)
      : plan_(plan), task_(*plan.task), rules_(rules), least_durations_(least_durations) {}

  std::vector<Cumulative> find() {
    add_users_resources();
    add_locks();
    for (const Counter& counter : rules_.counters) {
      add_counter(counter);
      add_counter(negated(counter));
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool takes_time(StepId step) const {
    return least_durations_[step] > tolerance::simultaneous;
  }

  void keep(Cumulative resource) {
    const auto is_instant = [&](Demand demand) { return !takes_time(demand.step); };
    if (std::erase_if(resource.demands, is_instant) > 0) resource.replaces.reset();
    if (resource.demands.size() < 2) return;
    Level unit = 0;
    for (const Demand demand : resource.demands) unit = std::gcd(unit, demand.amount);
    for (Demand& demand : resource.demands) demand.amount /= unit;
    resource.capacity /= unit;
    found_.push_back(std::move(resource));
  }

  void add_users_resources() {
    std::vector<Cumulative> resources;
    for (const Resource& resource : task_.resources)
      resources.push_back({static_cast<Level>(std::min(resource.capacity, task_.size()))});
    for (const StepId step : task_.step_ids()) {
      for (const std::uint32_t index : task_.steps[step].resources)
        resources[index].demands.push_back({step});
    }
    for (Cumulative& resource : resources) keep(std::move(resource));
  }

  [[nodiscard]] bool borrows(StepId step, Literal literal) const {
    if (step >= task_.size()) return false;
    const Step& start = rules_.certain[start_of(step)];
    const Step& end = rules_.certain[end_of(step)];
    return contains_sorted(start.consumes, literal) && contains_sorted(start.threatens, literal) &&
           contains_sorted(end.produces, literal);
  }

  void add_locks() {
    std::vector<std::vector<StepId>> users(task_.atoms.size());
    const auto note = [&](Atom atom, StepId step) {
      if (users[atom].empty() || users[atom].back() != step) users[atom].push_back(step);
    };
    for (const Point point : Ids<Point>(plan_.points())) {
      for (const Access access : rules_.certain[point].accesses) note(access.atom, step_of(point));
      if (plan_.is_timed(point)) continue;
      for (const Literal literal : plan_.steps[step_of(point)].protects)
        note(atom_of(literal), step_of(point));
    }
    for (const Atom atom : Ids<Atom>(users.size())) {
      const Literal free = literal_of(atom, task_.initial[positive(atom)]);
      const auto is_borrower = [&](StepId step) { return borrows(step, free); };
      if (rules_.is_conditional[atom] || !std::ranges::all_of(users[atom], is_borrower)) continue;
      Cumulative lock{.replaces = atom};
      for (const StepId step : users[atom]) lock.demands.push_back({step});
      keep(std::move(lock));
    }
  }

  /// Empty unless every change is a take or the matching give.
  [[nodiscard]] Holdings holdings_of(const Counter& counter) const {
    Holdings holdings;
    for (const auto [point, amount] : counter.changes) {
      if (amount == 0) continue;
      if (plan_.is_timed(point)) return {};
      Holding& holding = holdings[step_of(point)];
      (is_start(point) ? holding.taken : holding.given) = is_start(point) ? -amount : amount;
    }
    for (const auto& [step, holding] : holdings) {
      if (holding.taken <= 0 || holding.taken != holding.given || !takes_time(step)) return {};
    }
    for (const Counter::Limit& limit : counter.limits) {
      const auto entry = holdings.find(step_of(limit.point));
      if (entry == holdings.end()) continue;
      Holding& holding = entry->second;
      Level& least = is_start(limit.point) ? holding.least_after_start : holding.least_at_end;
      const bool is_before_taking = is_start(limit.point) && !limit.over_all;
      least = std::max(least, limit.least - (is_before_taking ? holding.taken : 0));
    }
    return holdings;
  }

  /// True if no limit can fail while the level stays at or above `floor`.
  [[nodiscard]] static bool floor_is_enough(const Counter& counter, const Holdings& holdings,
                                            Level floor) {
    return std::ranges::all_of(counter.limits, [&](const Counter::Limit& limit) {
      const auto entry = holdings.find(step_of(limit.point));
      const Level taken = entry == holdings.end() ? 0 : entry->second.taken;
      const bool is_before_taking = is_start(limit.point) && !limit.over_all;
      const Level lowest = floor + (is_before_taking ? taken : 0);
      const Level highest = counter.initial - (is_before_taking ? 0 : taken);
      return limit.least <= lowest && highest <= limit.most;
    });
  }

  void add_counter(const Counter& counter) {
    const Holdings holdings = holdings_of(counter);
    if (holdings.empty()) return;
    Level by_starts = unlimited;
    Level by_ends = unlimited;
    Level unit = 0;
    Level total = 0;
    Cumulative resource;
    for (const auto& [step, holding] : holdings) {
      by_starts = std::min(by_starts, holding.least_after_start);
      by_ends = std::min(by_ends, holding.least_at_end);
      unit = std::gcd(unit, holding.taken);
      total += holding.taken;
      resource.demands.push_back({step, holding.taken});
    }
    const Level room = std::min(total, counter.initial - std::max(by_starts, by_ends));
    resource.capacity = room / unit * unit;
    if (floor_is_enough(counter, holdings, counter.initial - resource.capacity))
      resource.replaces = counter.fluent;
    keep(std::move(resource));
  }

  const TemporalPlan& plan_;
  const Task& task_;
  const PointRules& rules_;
  std::span<const Time> least_durations_;
  std::vector<Cumulative> found_;
};

}  // namespace

std::vector<Cumulative> find_resources(const TemporalPlan& plan, const PointRules& rules,
                                       std::span<const Time> least_durations) {
  return ResourceFinder(plan, rules, least_durations).find();
}

}  // namespace loosen::temporal
