#pragma once

#include "grounding/space/anchors.h"

namespace loosen::grounding {

struct ReachableActions {
  /// Distinct, and without the seeds.
  std::vector<ActionId> actions;
  /// False if a limit ended the exploration.
  bool is_complete = true;
};

/// Grounds the relevant actions (relevance.h) that could apply if nothing were ever deleted,
/// breadth first from the initial state and the effects of `seeds`. So if a limit cuts it short,
/// those nearest to the seeds are there.
///
/// Each new atom is joined with the atoms before it, over the positive atoms in the outer
/// conjunction of a schema's conditions (Helmert 2009). All else in a condition is taken as true,
/// unless static atoms decide it. That loses no action of a plan, unless a step's own start leads,
/// through other steps, to what it needs later.
[[nodiscard]] ReachableActions reachable_actions(GroundTask& task, std::span<const ActionId> seeds,
                                                 const TableScope& scope, const Anchors& anchors);

/// The same without any shortcut: if it is complete, it has every action of every plan. Only the
/// conditions at a step's start are joined, and no schema or parameter is taken as irrelevant.
[[nodiscard]] ReachableActions all_reachable_actions(GroundTask& task, std::size_t most_actions,
                                                     const std::function<bool()>& should_stop);

}  // namespace loosen::grounding
