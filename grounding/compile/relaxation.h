#pragma once

#include "grounding/instantiate/ground_plan.h"

namespace loosen::grounding {

/// What is true of a plan of instantaneous steps in every context, as a task without times.
///
/// An atom that only unconditional effects write has the same history here as in PDDL, in any
/// sequence. A step consumes the literals on such atoms that stand in the outer conjunction of its
/// precondition, which it cannot do without. Its accesses are its reads and its unconditional
/// effects, and further effects could only add conflicts. So every valid sequence of the plan is
/// valid here, and steps that conflict here conflict there.
///
/// A step's cost is 0 if `has_varying_cost`.
[[nodiscard]] Task relaxed_task(const GroundPlan& plan, Time epsilon);

/// True if the step's cost may depend on the state.
[[nodiscard]] bool has_varying_cost(const GroundPlan& plan, StepId step);

}  // namespace loosen::grounding
