#include "core/uses.h"

namespace loosen {

Lists<Use> uses_by_literal(const Task& task, std::span<const StepId> sequence) {
  return {task.literal_count(), [&](const auto& emit) {
            for (const StepId id : sequence) {
              const Step& step = task.steps[id];
              for (const Literal literal : step.consumes) {
                emit(literal, Use{id, true, contains_sorted(step.produces, literal),
                                  contains_sorted(step.threatens, literal)});
              }
              for (const Literal literal : step.produces) {
                if (!contains_sorted(step.consumes, literal))
                  emit(literal, Use{id, false, true, false});
              }
              for (const Literal literal : step.threatens) {
                if (!contains_sorted(step.consumes, literal))
                  emit(literal, Use{id, false, false, true});
              }
            }
          }};
}

Lists<Accessor> accessors_by_atom(const Task& task, std::span<const StepId> sequence) {
  return {task.atoms.size(), [&](const auto& emit) {
            for (const StepId step : sequence) {
              for (const Access access : task.steps[step].accesses)
                emit(access.atom, Accessor{step, access.mode});
            }
          }};
}

std::vector<bool> goal_flags(const Task& task) {
  std::vector<bool> flags(task.literal_count());
  for (const Literal literal : task.goal) flags[literal] = true;
  return flags;
}

}  // namespace loosen
