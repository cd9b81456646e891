#pragma once

#include "grounding/load/input_plan.h"

/// The rules that a task does not hold exactly: forbidden steps, and the deadlines of goals.
namespace loosen::grounding {

/// Such as "plan.txt:2: step 2 (go a b) is forbidden by limits.txt:1".
[[nodiscard]] std::optional<std::string> forbidden_step(const InputPlan& input);

/// By step.
[[nodiscard]] std::vector<Time> durations_of(const Task& task);

/// A forbidden step, or else a goal that is late if the input's steps run at these times, which are
/// valid.
[[nodiscard]] std::optional<std::string> broken_rule(const InputPlan& input, const Schedule& starts,
                                                     const std::vector<Time>& durations);

/// A line for each goal from which a step that the message names has its deadline.
[[nodiscard]] std::string due_goals_behind(const std::string& message, const InputPlan& input);

}  // namespace loosen::grounding
