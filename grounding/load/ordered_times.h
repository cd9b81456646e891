#pragma once

#include "grounding/simulate/timed_run.h"
#include "parser/plan_syntax.h"

/// Times for a temporal JSON plan that has orderings and no starts.
namespace loosen::grounding {

/// Each point as early as a JSON plan's orderings, timed orderings and release times allow. An
/// ordering without a gap gets epsilon, or 0 if nothing else fits and its points do not conflict.
/// If the problem has timed literals and the plan mentions none, steps that need not overlap run
/// one after another. Throws InvalidPlan if there are no such times.
[[nodiscard]] std::vector<Timing> earliest_by_orderings(const GroundPlan& plan,
                                                        const parser::PlanSyntax& written,
                                                        Time epsilon);

}  // namespace loosen::grounding
