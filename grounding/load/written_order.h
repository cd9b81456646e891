#pragma once

#include "core/plan.h"
#include "parser/plan_syntax.h"

namespace loosen::grounding {

/// The order and blocks as written, without a task. Throws InvalidPlan for a cycle.
[[nodiscard]] ParallelPlan written_plan(const parser::PlanSyntax& written);

/// The order in which a step of a timed plan precedes those that start at or after its written end.
/// Nothing if no step lasts past the next start, so that the starts alone give that order.
[[nodiscard]] std::optional<Order> interval_order(const parser::PlanSyntax& written);

/// The order and blocks among the kept steps, which are numbered afresh.
[[nodiscard]] ParallelPlan among_kept(const ParallelPlan& plan, const std::vector<bool>& kept);

}  // namespace loosen::grounding
