#include "loosen/postprocess/flow/kinds.h"

#include "loosen/postprocess/analysis/subtask.h"

namespace loosen::flow {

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
    false_before.push_back(mutexes.excluded_by(step(kind).consumes));
    false_after.push_back(mutexes.excluded_by(step(kind).produces));
  }
}

}  // namespace loosen::flow
