#pragma once

#include "postprocess/temporal/instance.h"

namespace loosen::temporal {

/// A step of `Batches::task`.
using Batch = StepId;

/// A temporal plan as a sequence of *batches*. Most are a single step. But a step that needs what
/// another provides only while it runs shares a batch with that one, and the two keep their times
/// relative to each other.
struct Batches {
  /// For each batch, what it needs and does if nothing else happens meanwhile. Its duration is from
  /// its first start to its last end, and its release time and deadline keep those of its steps.
  Task task;
  /// By batch, in the order of the input.
  std::vector<std::vector<Point>> points;
  /// By step.
  std::vector<Batch> batch_of;
  /// By point: its time from the start of its batch, without gaps.
  std::vector<Time> offsets;
};

/// Nothing if the `PointRules` do not say all about the plan, it has timed literals, or a batch
/// cannot run by itself.
[[nodiscard]] std::optional<Batches> find_batches(const Instance& instance);

}  // namespace loosen::temporal
