#include "postprocess/flow/sharpening.h"

#include <map>

#include "postprocess/flow/nodes.h"
#include "postprocess/flow/pattern_choice.h"
#include "postprocess/search/tuning.h"

namespace loosen::flow {
namespace {

/// By guard: the other literals of its group.
using Groups = std::map<Literal, std::vector<Literal>>;

Groups groups_of(const Task& task) {
  // By guard, and then by literal: the guard's consumers that need it, and that need or produce it.
  std::map<Literal, std::map<Literal, std::size_t>> needs;
  std::map<Literal, std::map<Literal, std::size_t>> uses;
  for (const Step& step : task.steps) {
    // No pattern could hold its literals, and their pairs would take long.
    if (step.consumes.size() + step.produces.size() > largest_pattern) continue;
    for (const Literal guard : step.consumes) {
      for (const Literal literal : step.consumes) {
        ++needs[guard][literal];
        ++uses[guard][literal];
      }
      for (const Literal literal : step.produces) ++uses[guard][literal];
    }
  }
  Groups groups;
  for (const auto& [guard, needed] : needs) {
    for (const auto& [literal, count] : needed) {
      const bool is_tied =
          uses[guard][literal] * tuning::sharpening::tied_one_in >= needed.at(guard);
      if (literal != guard && is_tied) groups[guard].push_back(literal);
    }
  }
  return groups;
}

class Sharpener {
 public:
  Sharpener(const Kinds& kinds, const Pattern& pattern, const search::Bounds& bounds)
      : kinds_(kinds),
        bounds_(bounds),
        groups_(groups_of(kinds.task)),
        best_{pattern, count_states(kinds, pattern, SIZE_MAX)},
        worth_(worth_of_plan(kinds, pattern, bounds)) {}

  Pattern run() {
    for (std::optional<SizedPattern> trial = most_promising(best_); trial;
         trial = most_promising(*trial))
      keep_if_better(*trial);
    for (const Tracked& entry : Pattern(best_.pattern)) {
      if (entry.guard || !groups_.contains(entry.literal)) continue;
      if (const std::optional<SizedPattern> trial = with_group(best_, entry.literal))
        keep_if_better(*trial);
    }
    return best_.pattern;
  }

 private:
  /// Nothing if the group adds no guarded entry, or too many states.
  [[nodiscard]] std::optional<SizedPattern> with_group(const SizedPattern& base,
                                                       Literal guard) const {
    namespace tuned = tuning::sharpening;
    Pattern pattern = with(base.pattern, {guard});
    const std::size_t entries = pattern.size();
    for (const Literal literal : groups_.at(guard)) {
      if (!is_always_tracked(pattern, literal))
        pattern = with(std::move(pattern), {literal, guard});
    }
    if (pattern.size() == entries || pattern.size() > largest_pattern || bounds_.should_stop())
      return std::nullopt;
    const double growth = is_always_tracked(base.pattern, guard) ? tuned::most_growth
                                                                 : tuned::most_growth_by_new_guard;
    const std::size_t most = std::min(
        tuned::most_states, static_cast<std::size_t>(static_cast<double>(base.states) * growth));
    const std::size_t states = count_states(kinds_, pattern, most);
    return states <= most ? std::optional(SizedPattern{std::move(pattern), states}) : std::nullopt;
  }

  [[nodiscard]] double checked_conditions(const Pattern& pattern) const {
    std::size_t conditions = 0;
    for (const KindId kind : kinds_.ids()) {
      const Step& step = kinds_.step(kind);
      for (const Literal literal : step.consumes)
        conditions += checks(pattern, step, literal) ? kinds_.steps[kind].size() : 0;
    }
    return static_cast<double>(conditions);
  }

  [[nodiscard]] std::optional<SizedPattern> most_promising(const SizedPattern& base) const {
    const double known = checked_conditions(base.pattern);
    std::optional<SizedPattern> best;
    double best_gain = 0;
    for (const auto& [guard, literals] : groups_) {
      std::optional<SizedPattern> next = with_group(base, guard);
      if (!next) continue;
      const double gain = gain_of(checked_conditions(next->pattern) - known, base, *next);
      if (gain <= best_gain) continue;
      best = std::move(next);
      best_gain = gain;
    }
    return best;
  }

  void keep_if_better(const SizedPattern& trial) {
    const std::int64_t worth = worth_of_plan(kinds_, trial.pattern, bounds_);
    if (worth < worth_ + Prices::slot_worth / tuning::slot_search::least_gain_divisor) return;
    best_ = trial;
    worth_ = worth;
  }

  const Kinds& kinds_;
  const search::Bounds& bounds_;
  Groups groups_;
  SizedPattern best_;
  std::int64_t worth_;
};

}  // namespace

Pattern sharpened(const Kinds& kinds, const Pattern& pattern, const search::Bounds& bounds) {
  return Sharpener(kinds, pattern, bounds).run();
}

std::int64_t worth_of_plan(const Kinds& kinds, const Pattern& pattern,
                           const search::Bounds& bounds) {
  const std::optional<Projection> projection =
      project(kinds, pattern, tuning::slot_search::most_slots_a_state);
  if (!projection) return 0;
  Rest whole;
  count_remaining(kinds, initial_facts(kinds.task), whole);
  const std::optional<Prices> prices =
      FlowBound(kinds, *projection, bounds).prices_for(whole, std::ssize(kinds.task.steps));
  return prices ? prices->worth(whole) : 0;
}

}  // namespace loosen::flow
