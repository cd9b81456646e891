#pragma once

#include "core/plan.h"
#include "grounding/simulate/timed_run.h"
#include "parser/plan_syntax.h"

/// The times that a temporal plan came with. Here `plan` has the written steps that ground.
namespace loosen::grounding {

/// True for "0: (a)", "1: (b)" and so on in whole numbers, if a step is durative and none has a
/// duration.
[[nodiscard]] bool is_numbered_list(const GroundPlan& plan, const parser::PlanSyntax& written);
[[nodiscard]] inline bool has_real_times(const GroundPlan& plan,
                                         const parser::PlanSyntax& written) {
  return written.has_times() && !is_numbered_list(plan, written);
}

/// The written times, or else those of missing_times.h or ordered_times.h.
[[nodiscard]] std::vector<Timing> written_timings(const GroundPlan& plan,
                                                  const parser::PlanSyntax& written, Time epsilon);

/// `plan` has all steps. Throws InvalidPlan if the times break the orderings of a JSON plan, with
/// their gaps.
void check_orderings(const GroundPlan& plan, const parser::PlanSyntax& written,
                     const Schedule& starts, const std::vector<Time>& durations);

}  // namespace loosen::grounding
