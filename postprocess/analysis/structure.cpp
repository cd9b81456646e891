#include "postprocess/analysis/structure.h"

#include "core/uses.h"
#include "loosen/invariant.h"
#include "postprocess/analysis/live_pairs.h"
#include "postprocess/search/tuning.h"

namespace loosen::analysis {
namespace {

/// The steps that each of `steps` either is or has in its row of the relation.
Bits common_to_all(const BitMatrix& relation, const std::vector<StepId>& steps) {
  Bits common = relation[steps.front()];
  common.set(steps.front());
  for (const StepId step : steps) {
    const bool had_itself = common[step];
    common &= relation[step];
    if (had_itself) common.set(step);
  }
  return common;
}

}  // namespace

Structure::Structure(const Task& analysed, std::span<const StepId> sequence,
                     const search::Bounds& bounds)
    : task(analysed),
      mutexes(task, sequence, bounds),
      roles(task.literal_count()),
      later(empty_matrix(task.size())),
      earlier(later),
      always_ordered(later),
      bounds_(bounds),
      e_deleters_(task.literal_count(), Bits(task.size())) {
  LOOSEN_ASSERT(sequence.size() == task.size());
  for (const StepId id : sequence) {
    const Step& step = task.steps[id];
    for (const Literal literal : step.consumes) roles[literal].consumers.push_back(id);
    for (const Literal literal : step.produces) roles[literal].producers.push_back(id);
    for (const Literal literal : step.threatens) roles[literal].threats.push_back(id);
  }
  find_always_ordered();
}

void Structure::find_always_ordered() {
  for (const StepId id : task.step_ids()) {
    const Step& step = task.steps[id];
    Bits e_deleted = mutexes.excluded_by(step.consumes) | mutexes.excluded_by(step.produces);
    for (const Literal literal : step.threatens) e_deleted.set(literal);
    e_deleted.for_each([&](std::size_t literal) { e_deleters_[literal].set(id); });
    for (const Literal literal : step.produces) e_deleted.reset(literal);
    false_after_.push_back(std::move(e_deleted));
  }
  order_e_deleters();
}

void Structure::order_e_deleters() {
  for (const StepId id : task.step_ids()) {
    for (const Literal literal : task.steps[id].consumes)
      always_ordered[id] |= e_deleters_[literal];
    always_ordered[id].reset(id);
  }
  for (const StepId id : task.step_ids()) {
    always_ordered[id].for_each([&](std::size_t other) { always_ordered[other].set(id); });
  }
}

void Structure::force(StepId before, StepId after) {
  if (later[before][after]) return;
  // The task has a valid sequence, and that keeps every forced ordering.
  LOOSEN_ASSERT(before != after && !later[after][before]);
  changed_ = true;
  Bits firsts = earlier[before];
  firsts.set(before);
  Bits lasts = later[after];
  lasts.set(after);
  const Bits new_firsts = firsts - earlier[after];
  const Bits new_lasts = lasts - later[before];
  new_firsts.for_each([&](std::size_t step) {
    later[step] |= lasts;
    always_ordered[step] |= lasts;
  });
  new_lasts.for_each([&](std::size_t step) {
    earlier[step] |= firsts;
    always_ordered[step] |= firsts;
  });
}

Bits Structure::e_deleters_before(Literal literal, std::optional<StepId> consumer) const {
  return consumer ? e_deleters_[literal] & earlier[*consumer] : e_deleters_[literal];
}

Supporters Structure::supporters(Literal literal, std::optional<StepId> consumer) const {
  const Bits in_the_way = e_deleters_before(literal, consumer);
  Supporters found{.initial_state = task.initial[literal] && !in_the_way.any()};
  for (const StepId producer : roles[literal].producers) {
    const bool is_too_late = consumer && (producer == *consumer || later[*consumer][producer]);
    const bool is_cut_off = later[producer].intersects(in_the_way);
    if (!is_too_late && !is_cut_off) found.producers.push_back(producer);
  }
  return found;
}

/// The supporter, and all that precedes it, precedes the consumer.
void Structure::order_before_consumer(const Supporters& possible, StepId consumer) {
  if (possible.initial_state) return;
  const Bits preceding = common_to_all(earlier, possible.producers);
  preceding.for_each_falling(earlier[consumer],
                             [&](std::size_t step) { force(StepId(step), consumer); });
}

/// An e-deleter that follows the supporter must follow the consumer too.
void Structure::order_after_consumer(Literal literal, const Supporters& possible, StepId consumer) {
  Bits e_deleters_after = e_deleters_[literal];
  for (const StepId producer : possible.producers) e_deleters_after &= later[producer];
  e_deleters_after.reset(consumer);
  e_deleters_after -= later[consumer];
  e_deleters_after.for_each([&](std::size_t step) { force(consumer, StepId(step)); });
}

/// An e-deleter before the consumer is the supporter or precedes it, and so precedes what follows
/// the supporter.
void Structure::order_before_supporter(Literal literal, const Supporters& possible,
                                       std::optional<StepId> consumer) {
  if (possible.initial_state) return;
  Bits following = common_to_all(later, possible.producers);
  if (consumer) following.reset(*consumer);
  const Bits in_the_way = e_deleters_before(literal, consumer);
  following.for_each([&](std::size_t after) {
    in_the_way.for_each_falling(earlier[after], [&](std::size_t e_deleter) {
      if (e_deleter != after) force(StepId(e_deleter), StepId(after));
    });
  });
}

/// One of the possible supporters is the real one, so whatever holds for each of them holds.
void Structure::order_by_supporters(Literal literal, std::optional<StepId> consumer) {
  const Supporters possible = supporters(literal, consumer);
  if (possible.producers.empty() && !possible.initial_state) return;
  if (consumer) {
    order_before_consumer(possible, *consumer);
    order_after_consumer(literal, possible, *consumer);
  }
  order_before_supporter(literal, possible, consumer);
}

/// A *depleter* consumes the literal and threatens it, and a *supplier* produces it without
/// consuming it. After each depleter, only a supplier makes the literal true again. So a consumer
/// has a supplier before it for each depleter before it, and one more if the literal starts out
/// false. If a supplier came after the consumer, all that follow it would too; if the rest are then
/// too few, it must come before. The second loop is the mirror image: a threat has a supplier after
/// it for each depleter after it, and one more for the goal.
void Structure::order_by_supply(Literal literal, bool is_goal) {
  const Roles& role = roles[literal];
  Bits depleters(task.size());
  Bits suppliers(task.size());
  for (const StepId step : role.threats) {
    if (contains_sorted(task.steps[step].consumes, literal)) depleters.set(step);
  }
  for (const StepId step : role.producers) {
    if (!contains_sorted(task.steps[step].consumes, literal)) suppliers.set(step);
  }
  if (!depleters.any()) return;

  for (const StepId consumer : role.consumers) {
    if (bounds_.should_stop()) return;
    const std::size_t needed =
        (depleters & earlier[consumer]).count() + (task.initial[literal] ? 0 : 1);
    if (needed == 0) continue;
    const Bits possibly_before = suppliers - later[consumer];
    const Bits undecided = possibly_before - earlier[consumer];
    undecided.for_each([&](std::size_t supplier) {
      const std::size_t rest = (possibly_before - later[supplier]).count() - 1;
      if (rest < needed) force(StepId(supplier), consumer);
    });
  }
  for (const StepId threat : role.threats) {
    if (bounds_.should_stop()) return;
    const std::size_t needed = (depleters & later[threat]).count() + (is_goal ? 1 : 0);
    if (needed == 0) continue;
    const Bits possibly_after = suppliers - earlier[threat];
    const Bits undecided = possibly_after - later[threat];
    undecided.for_each([&](std::size_t supplier) {
      const std::size_t rest = (possibly_after - earlier[supplier]).count() - 1;
      if (rest < needed) force(threat, StepId(supplier));
    });
  }
}

std::vector<Arc> Structure::direct_orderings(std::span<const StepId> steps) const {
  std::vector<Arc> arcs;
  for (const StepId step : steps)
    for_each_direct_successor(step, [&](StepId after) { arcs.push_back({step, after}); });
  return arcs;
}

void Structure::propagate() {
  const std::vector<bool> is_goal = goal_flags(task);
  do {
    changed_ = false;
    for (const Literal literal : task.literals()) {
      for (const StepId consumer : roles[literal].consumers) {
        if (bounds_.should_stop()) return;
        order_by_supporters(literal, consumer);
      }
      if (is_goal[literal]) order_by_supporters(literal, std::nullopt);
      order_by_supply(literal, is_goal[literal]);
    }
  } while (changed_);
}

/// A step that cannot be to come when another runs precedes it, and one that cannot be done
/// follows.
void Structure::learn_from(const LivePairs& live) {
  for (const StepId id : task.step_ids()) {
    const Bits before = live.possible_before(id);
    const Bits after = live.possible_after(id);
    for (const Literal literal : task.literals()) {
      if (!before[literal] || !after[literal]) e_deleters_[literal].set(id);
      if (!after[literal]) false_after_[id].set(literal);
    }
    for (const StepId other : task.step_ids()) {
      if (other == id) continue;
      if (!before[live.to_come(other)] || !after[live.to_come(other)]) force(other, id);
      if (!before[live.done(other)] || !after[live.done(other)]) force(id, other);
    }
  }
  order_e_deleters();
}

void Structure::propagate_deeply() {
  if (task.literal_count() + 2 * task.size() > tuning::mutexes::most_live_facts) return;
  LivePairs live(task);
  while (!bounds_.should_stop() && live.narrow(*this, bounds_)) {
    learn_from(live);
    propagate();
  }
}

}  // namespace loosen::analysis
