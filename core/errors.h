#pragma once

#include <string>
#include <utility>

#include "core/fault.h"
#include "loosen/error.h"

namespace loosen {

/// The plan does not solve its task. The message says where and why.
struct InvalidPlan : Error {
  explicit InvalidPlan(const std::string& message, Fault cause = {})
      : Error(message), fault(std::move(cause)) {}
  Fault fault;
};

/// Every step applies, but the goal does not hold at the end.
struct GoalUnmet : InvalidPlan {
  GoalUnmet(const std::string& message, bool is_empty, std::vector<UnmetCondition> unmet = {})
      : InvalidPlan(message, {.kind = FaultKind::goal, .unmet = std::move(unmet)}),
        plan_is_empty(is_empty) {}
  bool plan_is_empty;
};

/// No schedule was found within the constraints. The message says whether none exists.
struct NoSchedule : Error {
  using Error::Error;
};

/// `repair` found no valid plan. The message says whether none exists.
struct NoRepair : NoSchedule {
  explicit NoRepair(const std::string& message, bool proved = false,
                    std::vector<std::vector<std::string>> unreachable = {})
      : NoSchedule(message), is_proved(proved), goals(std::move(unreachable)) {}
  /// True if the task has no plan.
  bool is_proved;
  /// Sets of goals, in PDDL. No plan reaches all those of one set.
  std::vector<std::vector<std::string>> goals;
};

/// The input is past a documented limit.
struct LimitExceeded : Error {
  using Error::Error;
};

/// A task or a plan that was built in code breaks a requirement of `Task::check`.
struct InvalidTask : Error {
  using Error::Error;
};

}  // namespace loosen
