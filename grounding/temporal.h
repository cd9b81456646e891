#pragma once

#include "loosen/core/temporal_plan.h"
#include "loosen/grounding/timed_run.h"

namespace loosen::grounding {

/// The times that a temporal plan came with; without any, its steps run one after another.
[[nodiscard]] std::vector<Timing> written_timings(const GroundPlan& plan, Time epsilon);

/// The steps as wholes, with the durations and costs of a run.
[[nodiscard]] Task whole_steps(const GroundPlan& plan, const TimedRun& run, Time epsilon);

/// `plan` must outlive the result.
[[nodiscard]] TemporalPlan to_temporal(const GroundPlan& plan, Task task, Trace trace);

/// Throws InvalidPlan if the times of a JSON result break its own orderings.
void check_orderings(const GroundPlan& plan, const Schedule& starts, const Task& task);

}  // namespace loosen::grounding
