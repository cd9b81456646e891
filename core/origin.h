#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "core/time.h"

namespace loosen {

/// A step of the input, in the execution that takes the input's makespan.
struct InputStep {
  std::size_t number = 0;
  std::string action;
  Time start = 0;
  Time duration = 0;
};

enum class DurationSource : std::uint8_t { unit, cost, plan, table, domain, function };

/// What a result was made from. Nothing here binds an execution; it is for the reader of a report.
struct Origin {
  std::string domain;
  std::string domain_file;
  std::string problem_file;
  std::string plan_file;
  /// Such as "Fast Downward log".
  std::string plan_format;
  DurationSource durations = DurationSource::unit;
  /// Each is empty if there was no such file.
  std::string durations_file{};
  std::string non_concurrent_file{};
  std::string constraints_file{};
  double cost = 0;
  /// A plan of instantaneous steps is taken at the earliest times that its order and the
  /// constraints allow. True if that gives it another makespan than a reader of its file would see.
  bool is_rescheduled = false;
  /// Filled only by `Detail::with_objects`: the input's steps, and the atoms and fluents that the
  /// result's steps change.
  std::vector<InputStep> steps{};
  std::vector<std::string> atoms{};
};

}  // namespace loosen
