#pragma once

#include <optional>
#include <string>

#include "core/fault.h"
#include "core/plan.h"

namespace loosen {

/// Starts each step as early as the order, its release time and the steps before it in `sequence`
/// allow. `sequence` is a linearisation of `order`; it settles who goes first in a `#` pair or at a
/// resource.
[[nodiscard]] Schedule earliest_schedule(const Task& task, const Order& order,
                                         std::span<const StepId> sequence);

[[nodiscard]] Time makespan(const Task& task, const Schedule& schedule);

/// By how much the steps miss their deadlines, summed; capped at `never`.
[[nodiscard]] Time lateness(const Task& task, const Schedule& schedule);

/// The steps by start, then by id.
[[nodiscard]] std::vector<StepId> by_start(const Schedule& schedule);

struct ExecutionFault {
  /// The first that cannot run as scheduled.
  StepId step;
  FaultKind kind;
  std::string text;
};

/// Theorem 5.6, with the scheduling constraints: what keeps `schedule` from being a parallel
/// execution, if anything.
[[nodiscard]] std::optional<ExecutionFault> find_execution_fault(const Task& task,
                                                                 const Order& order,
                                                                 const Schedule& schedule);
/// The same in words alone.
[[nodiscard]] std::optional<std::string> execution_fault(const Task& task, const Order& order,
                                                         const Schedule& schedule);

/// How much later each step can start without lengthening the schedule or missing a deadline, while
/// unordered `#` pairs keep their turns.
[[nodiscard]] std::vector<Time> slack(const Task& task, const Order& order,
                                      const Schedule& schedule);

/// A chain of steps that ends in `last`, each starting the moment that the one before lets it.
[[nodiscard]] std::vector<StepId> critical_chain(const Task& task, const Order& order,
                                                 const Schedule& schedule, StepId last);

}  // namespace loosen
