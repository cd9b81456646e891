#pragma once

#include "grounding/load/input_plan.h"
#include "grounding/simulate/timed_run.h"

namespace loosen::grounding {

/// Each starts the history of a plan that has just been loaded, with what it takes as written.
/// `order` is the written one.
void measure_written(const Order& order, Evaluator& final_state, InputPlan& input);
void measure_written(const TimedRun& run, InputPlan& input);

/// The pairs in which one step ends before the other starts.
[[nodiscard]] std::uint64_t pairs_in_sequence(const Schedule& starts,
                                              const std::vector<Time>& durations);

}  // namespace loosen::grounding
