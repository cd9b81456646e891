#pragma once

#include "core/lists.h"
#include "core/task.h"

namespace loosen {

/// What one step does with one literal. It consumes before it produces or threatens.
struct Use {
  StepId step;
  bool consumes = false;
  bool produces = false;
  bool threatens = false;
};

/// For each literal, the steps that use it, in the order of `sequence`.
[[nodiscard]] Lists<Use> uses_by_literal(const Task& task, std::span<const StepId> sequence);

/// A step that reads or writes a given atom, and how.
struct Accessor {
  StepId step;
  Mode mode = Mode::exclusive;
};

/// For each atom, the steps that access it, in the order of `sequence`.
[[nodiscard]] Lists<Accessor> accessors_by_atom(const Task& task, std::span<const StepId> sequence);

/// By literal: whether the goal holds it.
[[nodiscard]] std::vector<bool> goal_flags(const Task& task);

}  // namespace loosen
