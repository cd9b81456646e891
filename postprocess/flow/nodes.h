#pragma once

#include "postprocess/flow/flow_bound.h"
#include "postprocess/search/state_store.h"

namespace loosen::flow {

/// A point in an execution: a bit for each literal that holds, and then for each step that is done.
using Facts = std::vector<search::StateStore::Word>;
using FactsView = search::StateStore::StateView;

[[nodiscard]] Facts initial_facts(const Task& task);

/// Sets the counts of `rest`.
void count_remaining(const Kinds& kinds, FactsView facts, Rest& rest);

void run_step(const Task& task, StepId step, Facts& facts);

/// Runs the next steps of a slot's kinds. False if they cannot run here, or would break a known
/// ordering. `rest` is that of `before`.
[[nodiscard]] bool run_slot(const Kinds& kinds, const Projection::Slot& slot, const Rest& rest,
                            FactsView before, Facts& after);

/// False if the rest cannot all run and reach the goal, even if nothing is ever deleted.
[[nodiscard]] bool may_reach_goal(const Kinds& kinds, const Rest& rest, FactsView facts);

}  // namespace loosen::flow
