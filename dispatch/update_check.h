#pragma once

#include <functional>

#include "dispatch/dispatcher.h"

namespace loosen::dispatch {

/// What an update is checked against.
struct RunSoFar {
  Time now = 0;
  std::size_t steps = 0;
  std::function<StepStatus(StepId)> status_of;
  std::function<std::size_t(StepId)> number_of;
};

/// Throws ImpossibleUpdate unless time runs forward, and the steps are running and each named once.
void require_possible(Time time, std::vector<StepId> steps, const RunSoFar& run);

}  // namespace loosen::dispatch
