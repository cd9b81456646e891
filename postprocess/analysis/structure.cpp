// Two unordered steps stand side by side, in both orders, in linearisations of the plan. So if one destroys what the
// other needs, or their conditions exclude each other, every valid plan orders them.
#include "loosen/postprocess/analysis/structure.h"

#include "loosen/core/uses.h"

namespace loosen::analysis {

Structure::Structure(const Task& analysed, std::span<const StepId> sequence, const search::Bounds& bounds)
    : task(analysed),
      mutexes(task, sequence, bounds),
      roles(task.literal_count()),
      later(empty_matrix(task.size())),
      earlier(later),
      apart(later),
      bounds_(bounds),
      breakers_(task.literal_count(), Bits(task.size())) {
  for (const StepId id : sequence) {
    const Step& step = task.steps[id];
    for (const Literal literal : step.consumes) roles[literal].consumers.push_back(id);
    for (const Literal literal : step.produces) roles[literal].producers.push_back(id);
    for (const Literal literal : step.threatens) roles[literal].threats.push_back(id);
  }
  find_apart();
}

void Structure::find_apart() {
  for (const StepId id : task.step_ids()) {
    const Step& step = task.steps[id];
    Bits broken = mutexes.excluded_by(step.consumes) | mutexes.excluded_by(step.produces);
    for (const Literal literal : step.threatens) broken.set(literal);
    broken.for_each([&](std::size_t literal) { breakers_[literal].set(id); });
  }
  for (const StepId id : task.step_ids()) {
    for (const Literal literal : task.steps[id].consumes) apart[id] |= breakers_[literal];
    apart[id].reset(id);
  }
  for (const StepId id : task.step_ids()) apart[id].for_each([&](std::size_t other) { apart[other].set(id); });
}

void Structure::force(StepId before, StepId after) {
  if (later[before][after]) return;
  if (before == after || later[after][before]) throw std::logic_error("the forced orderings form a cycle");
  changed_ = true;
  Bits firsts = earlier[before];
  firsts.set(before);
  Bits lasts = later[after];
  lasts.set(after);
  const Bits new_firsts = firsts - earlier[after];
  const Bits new_lasts = lasts - later[before];
  new_firsts.for_each([&](std::size_t step) {
    later[step] |= lasts;
    apart[step] |= lasts;
  });
  new_lasts.for_each([&](std::size_t step) {
    earlier[step] |= firsts;
    apart[step] |= firsts;
  });
}

std::pair<std::vector<StepId>, bool> Structure::supporters(Literal literal, std::optional<StepId> consumer) const {
  const Bits in_the_way = consumer ? breakers_[literal] & earlier[*consumer] : breakers_[literal];
  std::vector<StepId> producers;
  for (const StepId producer : roles[literal].producers) {
    if (consumer && (producer == *consumer || later[*consumer][producer])) continue;
    if (!later[producer].intersects(in_the_way)) producers.push_back(producer);
  }
  return {producers, task.initial[literal] && !in_the_way.any()};
}

void Structure::reason_about(Literal literal, std::optional<StepId> consumer) {
  const auto [producers, from_initial] = supporters(literal, consumer);
  if (producers.empty() && !from_initial) return;
  if (consumer) {
    // What precedes every supporter precedes the consumer, and a breaker after every supporter follows it.
    Bits common = from_initial ? Bits(task.size()) : earlier[producers.front()];
    if (!from_initial) common.set(producers.front());
    Bits beyond = breakers_[literal];
    for (const StepId producer : producers) {
      const bool itself = common[producer];
      common &= earlier[producer];
      if (itself) common.set(producer);
      beyond &= later[producer];
    }
    beyond.reset(*consumer);
    common.for_each_falling(earlier[*consumer], [&](std::size_t step) { force(StepId(step), *consumer); });
    (beyond - later[*consumer]).for_each([&](std::size_t step) { force(*consumer, StepId(step)); });
  }
  if (from_initial) return;
  // A breaker before the consumer is the supporter or precedes it, and so precedes what follows every supporter.
  Bits following = later[producers.front()];
  following.set(producers.front());
  for (const StepId producer : producers) {
    const bool itself = following[producer];
    following &= later[producer];
    if (itself) following.set(producer);
  }
  const Bits in_the_way = consumer ? breakers_[literal] & earlier[*consumer] : breakers_[literal];
  if (consumer) following.reset(*consumer);
  following.for_each([&](std::size_t after) {
    in_the_way.for_each_falling(earlier[after], [&](std::size_t breaker) {
      if (breaker != after) force(StepId(breaker), StepId(after));
    });
  });
}

/// Each step that uses the literal up needs a supply of its own. A producer must come before a consumer if the
/// supplies that could come first without it are too few; likewise after a threat.
void Structure::count_suppliers(Literal literal, bool is_goal) {
  const Roles& role = roles[literal];
  Bits spenders(task.size());
  Bits suppliers(task.size());
  for (const StepId step : role.threats) {
    if (contains_sorted(task.steps[step].consumes, literal)) spenders.set(step);
  }
  for (const StepId step : role.producers) {
    if (!contains_sorted(task.steps[step].consumes, literal)) suppliers.set(step);
  }
  if (!spenders.any()) return;
  for (const StepId consumer : role.consumers) {
    if (bounds_.should_stop()) return;
    const std::size_t needed = (spenders & earlier[consumer]).count() + (task.initial[literal] ? 0 : 1);
    const Bits able = suppliers - later[consumer];
    if (needed == 0) continue;
    (able - earlier[consumer]).for_each([&](std::size_t supplier) {
      if ((able - later[supplier]).count() <= needed) force(StepId(supplier), consumer);
    });
  }
  for (const StepId threat : role.threats) {
    if (bounds_.should_stop()) return;
    const std::size_t needed = (spenders & later[threat]).count() + (is_goal ? 1 : 0);
    const Bits able = suppliers - earlier[threat];
    if (needed == 0) continue;
    (able - later[threat]).for_each([&](std::size_t supplier) {
      if ((able - earlier[supplier]).count() <= needed) force(threat, StepId(supplier));
    });
  }
}

void Structure::propagate() {
  const std::vector<bool> is_goal = goal_flags(task);
  do {
    changed_ = false;
    for (const Literal literal : task.literals()) {
      for (const StepId consumer : roles[literal].consumers) {
        if (bounds_.should_stop()) return;
        reason_about(literal, consumer);
      }
      if (is_goal[literal]) reason_about(literal, std::nullopt);
      count_suppliers(literal, is_goal[literal]);
    }
  } while (changed_);
}

}  // namespace loosen::analysis
