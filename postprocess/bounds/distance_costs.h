#pragma once

#include "core/relaxed_task.h"

namespace loosen::bounds {

/// Takes a task in which each step costs 1, and makes a plan's least cost its distance from the old
/// plan (after Saetti and Scala 2025).
///
/// Each old step gets an atom, which the goal asks for. A free copy of its operator makes that
/// true, once; so does giving the step up, which costs 1. A plan of the source takes the copies of
/// an action first, pays for its further steps, and gives up the copies that are left. That costs
/// just its distance, and no other way to run the same steps costs less. Old steps that have no
/// operator are in no plan, and go into the offset.
///
/// The steps of one action are settled in a fixed order, so that they are not symmetric.
void charge_for_distance(relaxed::Task& task, const operators::OldPlan& old_plan);

}  // namespace loosen::bounds
