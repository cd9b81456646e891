#pragma once

#include "core/report.h"

namespace loosen {

/// How a plan has fared in simulated runs. A count is of those runs.
struct Risk {
  struct Step {
    std::size_t number = 0;
    std::string action;
    std::size_t finished = 0;
    /// It was on a chain of steps, each waiting for the last, that set the makespan.
    std::size_t critical = 0;
  };
  /// A deadline of the user's, or the end of a time window. A step that repeats the action after a
  /// repair may keep it too.
  struct Deadline {
    StepId step;
    Endpoint point = Endpoint::end;
    Time time = 0;
    std::size_t kept = 0;
  };
  struct Goal {
    /// In PDDL.
    std::string text;
    Time deadline = never;
    std::size_t reached = 0;
    std::size_t on_time = 0;
  };

  /// The problem's name.
  std::string title;
  std::size_t runs = 0;
  double noise = 1;
  double failures = 0;
  bool recovers = false;
  Time planned_makespan = 0;
  /// As in `Reply`.
  std::size_t succeeded = 0;
  /// Of the runs that have reached every goal, on time or not; sorted.
  std::vector<Time> makespans{};
  std::vector<Step> steps{};
  std::vector<Deadline> deadlines{};
  std::vector<Goal> goals{};
  std::vector<std::string> warnings{};

  [[nodiscard]] double chance(std::size_t count) const {
    return runs == 0 ? 0 : static_cast<double>(count) / static_cast<double>(runs);
  }
  /// The least of the makespans that this many in a hundred stay within. There must be some.
  [[nodiscard]] Time percentile(std::size_t percent) const {
    constexpr std::size_t all = 100;
    return makespans.at(std::max<std::size_t>((makespans.size() * percent + all - 1) / all, 1) - 1);
  }
};

}  // namespace loosen
