#pragma once

#include "loosen/core/temporal_plan.h"
#include "loosen/grounding/timed_run.h"

namespace loosen::grounding {

/// False also for "0: (a)", "1: (b)" and so on without durations, which is a numbered list.
[[nodiscard]] bool has_real_times(const parser::PlanSyntax& written);

/// The times that a temporal plan came with, or else those of missing_times.h.
[[nodiscard]] std::vector<Timing> written_timings(const GroundPlan& plan, Time epsilon);

/// The steps as wholes, with the durations and costs of a run.
[[nodiscard]] Task whole_steps(const GroundPlan& plan, const TimedRun& run, Time epsilon);

/// `plan` must outlive the result.
[[nodiscard]] TemporalPlan to_temporal(const GroundPlan& plan, Task task, Trace trace);

/// Throws InvalidPlan if the times of a JSON result break its own orderings.
void check_orderings(const GroundPlan& plan, const Schedule& starts, const Task& task);

}  // namespace loosen::grounding
