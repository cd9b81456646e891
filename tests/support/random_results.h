#pragma once

#include "pipeline/options.h"
#include "support/random_temporal.h"

/// Results of every method on random tasks, with random windows, rules and resources.
namespace loosen::testing {

struct TaskResult {
  Task task;
  Report result;
};

/// Half the tasks are round trips, which form blocks.
[[nodiscard]] std::vector<TaskResult> classical_results(unsigned seed);

struct TemporalResults {
  RandomTemporal task;
  Inputs inputs;
  std::vector<Report> results;
};

[[nodiscard]] TemporalResults temporal_results(unsigned seed);
/// Of the methods that need no search, on tasks of more steps. Fewer of them are plain.
[[nodiscard]] TemporalResults temporal_deorderings(unsigned seed);

/// A number of seeds, or of cases that those have to cover, times the environment's LOOSEN_TEST_SCALE.
[[nodiscard]] unsigned seeds(unsigned usual);

}  // namespace loosen::testing
