#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/time.h"

namespace loosen {

/// A step of a real run that lasted as its action does not allow.
struct Deviation {
  /// Its id.
  std::size_t step = 0;
  std::string action;
  Time duration = 0;
  /// The allowed duration that is nearest to it.
  Time planned = 0;
};

/// The figures of a valid plan, as it is written.
struct Validation {
  std::size_t steps = 0;
  /// As `Plan::format`.
  std::string format;
  /// The value of the problem's `:metric`.
  std::optional<double> metric;
  std::vector<std::string> warnings;
  bool metric_maximised = false;
  /// The sum of the steps' costs, or their number unless `has_total_cost`.
  double cost = 0;
  Time makespan = 0;
  /// Some action changes `total-cost`.
  bool has_total_cost = false;
  /// The task has durative actions or timed literals, whether or not the plan uses them.
  bool is_temporal_task = false;
  /// For any other task: the metric with the number of steps as its `total-time`, as in VAL.
  std::optional<double> counted_metric{};
  /// The plan is temporal, and leaves out a time or a duration, which loosen had to choose.
  bool lacks_times = false;
  bool metric_reads_time = false;
  std::uint64_t ordered_pairs = 0;
  /// The sum of the durations.
  Time sequential_makespan = 0;
  /// Set only by `Options::audit`.
  std::optional<std::vector<Deviation>> deviations{};
};

}  // namespace loosen
