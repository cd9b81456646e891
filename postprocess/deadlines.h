#pragma once

#include <optional>
#include <string>

#include "core/plan.h"

/// What to say when no schedule meets the deadlines, of a classical plan or a temporal one.
namespace loosen {

/// The first line of that message. `scope` completes "no schedule of ...". `complete` says that the
/// search left none out, and `choices` what it took as fixed, if anything.
[[nodiscard]] std::string no_schedule_verdict(const std::string& scope, bool complete,
                                              const std::optional<Choices>& choices);

/// A time by which a step has to start or end, and does not.
struct MissedLimit {
  StepId step;
  bool at_start = false;
  Time limit = 0;
  /// True if a timed literal sets it, and false for the step's deadline.
  bool is_timed_literal = false;
  Time excess = 0;
};

/// The deadline that is missed by the most; its `excess` is 0 if all are met. `ends` is by step.
[[nodiscard]] MissedLimit worst_deadline(const Task& task, const std::vector<Time>& ends);

/// Names the limit, and the `chain` of steps that leads there with their times.
[[nodiscard]] std::string explain_miss(const Task& task, const MissedLimit& missed,
                                       const std::vector<StepId>& chain, const Schedule& starts,
                                       const std::vector<Time>& ends);

/// Both, for a classical schedule.
[[nodiscard]] std::string missed_deadline(const Solution& nearest);

}  // namespace loosen
