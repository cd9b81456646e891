#pragma once

#include "core/plan.h"
#include "grounding/instantiate/ground_plan.h"
#include "parser/plan_syntax.h"

namespace loosen::grounding {

/// The order and blocks as written, without a task. `plan` has the written steps. Throws
/// InvalidPlan for a cycle.
[[nodiscard]] ParallelPlan written_plan(const GroundPlan& plan, const parser::PlanSyntax& written);

}  // namespace loosen::grounding
