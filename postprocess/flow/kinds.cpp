#include "postprocess/flow/kinds.h"

#include "postprocess/analysis/subtask.h"

namespace loosen::flow {

namespace {

/// The modal truth criterion on the known orderings: whether something holds just before `step` in
/// every sequence that keeps them.
bool is_sure(const analysis::Structure& structure, StepId step, bool initially,
             const Sequence& makers, const Sequence& breakers) {
  Bits knights(structure.task.size());
  for (const StepId maker : makers) {
    if (structure.earlier[step][maker]) knights.set(maker);
  }
  return (initially || knights.any()) && std::ranges::all_of(breakers, [&](StepId breaker) {
           return breaker == step || structure.later[step][breaker] ||
                  structure.later[breaker].intersects(knights);
         });
}

/// The literals that have this value just before each of the steps.
Bits sure_before(const analysis::Structure& structure, const Sequence& steps, bool value) {
  const Task& task = structure.task;
  Bits sure(task.literal_count());
  for (const Literal literal : task.literals()) {
    const analysis::Roles& roles = structure.roles[literal];
    const Sequence& makers = value ? roles.producers : roles.threats;
    const Sequence& breakers = value ? roles.threats : roles.producers;
    const auto is_sure_before = [&](StepId step) {
      return is_sure(structure, step, task.initial[literal] == value, makers, breakers);
    };
    if (!roles.consumers.empty() && std::ranges::all_of(steps, is_sure_before)) sure.set(literal);
  }
  return sure;
}

}  // namespace

std::vector<Sequence> identical_steps(const Task& task, const Sequence& valid) {
  std::vector<Sequence> kinds = analysis::symmetry_classes(task, valid);
  Bits has_kind(task.size());
  for (const Sequence& symmetric : kinds) {
    for (const StepId id : symmetric) has_kind.set(id);
  }
  for (const StepId id : valid) {
    if (!has_kind[id]) kinds.push_back({id});
  }
  // In this order, one pass over the kinds reaches most of them.
  const std::vector<std::uint32_t> position = positions_in(valid);
  stable_sort_by(kinds, [&](const Sequence& kind) { return position[kind.front()]; });
  return kinds;
}

Kinds::Kinds(const analysis::Structure& structure, const BitMatrix& disjoint,
             std::vector<Sequence> by_kind)
    : task(structure.task), steps(std::move(by_kind)) {
  of_step.resize(task.size());
  predecessors.resize(task.size());
  for (const KindId kind : ids()) {
    for (const StepId id : steps[kind]) {
      of_step[id] = kind;
      structure.for_each_direct_successor(id,
                                          [&](StepId next) { predecessors[next].push_back(id); });
    }
  }

  const analysis::Mutexes& mutexes = structure.mutexes;
  may_overlap = empty_matrix(size());
  for (const KindId kind : ids()) {
    Bits companions(task.size());
    for (const StepId id : steps[kind]) {
      for (const StepId other : task.step_ids()) {
        if (other != id && !disjoint[id][other]) companions.set(other);
      }
    }
    for (const KindId other : ids()) {
      if (std::ranges::any_of(steps[other], [&](StepId id) { return companions[id]; }))
        may_overlap[kind].set(other);
    }
    true_before.push_back(sure_before(structure, steps[kind], true));
    for (const Literal literal : step(kind).consumes) true_before.back().set(literal);
    false_before.push_back(sure_before(structure, steps[kind], false));
    false_before.back() |= mutexes.excluded_by(step(kind).consumes);
    false_after.push_back(mutexes.excluded_by(step(kind).produces));
  }
}

}  // namespace loosen::flow
