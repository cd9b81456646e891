#pragma once

#include "postprocess/temporal/linker.h"
#include "postprocess/temporal/resources.h"

namespace loosen::temporal {

/// What the searches and bounds know of a temporal plan before they start. It never changes, so
/// threads share it.
struct Instance {
  Instance(const TemporalPlan& input, Gaps wanted);

  /// True if the step lasts more than an instant in every order.
  [[nodiscard]] bool takes_time(StepId step) const;

  const TemporalPlan& plan;
  const Task& task;
  Gaps gaps;
  PointRules rules;
  /// By step. A duration that depends on the state is not fixed, and counts as 0.
  std::vector<Time> least_durations;
  std::vector<bool> has_fixed_duration;
  std::vector<Cumulative> resources;
  /// By atom: true if a resource replaces it.
  std::vector<bool> is_resource;
  /// What a bound from these durations takes as fixed.
  Choices choices;
};

/// For a bound that takes no duration as fixed: a step that the domain gives one duration lasts
/// that, rounded down, and any other lasts 0. Only `least_durations` changes.
[[nodiscard]] Instance with_least_durations(Instance instance);

}  // namespace loosen::temporal
