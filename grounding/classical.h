#pragma once

#include "loosen/core/plan.h"
#include "loosen/grounding/evaluator.h"
#include "loosen/grounding/ground_plan.h"

namespace loosen::grounding {

/// Runs instantaneous steps one after another, then checks the goal. Throws InvalidPlan. Returns the final state.
Evaluator run_sequence(GroundPlan& plan, std::span<const StepId> sequence);

/// The plan in PCT form, such that every valid order of it is a valid PDDL plan. Choices follow one run of
/// `sequence`, a linearisation of `order`; where they can, they hold in all its linearisations. Throws InvalidPlan
/// if that run fails. Linear in the ground conditions for a total order.
[[nodiscard]] Task to_task(GroundPlan& plan, const Order& order, std::span<const StepId> sequence, Time epsilon);

}  // namespace loosen::grounding
