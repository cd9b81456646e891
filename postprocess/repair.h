#pragma once

#include "postprocess/improve.h"

namespace loosen {

/// Checks a proposal by the full rules, and keeps it if it is the best. False if it fails. It is
/// called on the searching thread, while no other runs.
using Judge = std::function<bool(const std::function<Proposal()>&)>;

/// How far a repair goes.
enum class RepairScope : std::uint8_t {
  /// It finds only new times and another order, and steps to drop.
  own_actions,
  /// It stops at the first plan that passes.
  first_plan,
  least_distance,
};

/// Searches for valid plans near `broken`, by the distance of the criteria. The cheap things come
/// first:
///
/// 1. It aligns the plan within a table of just its own actions, which needs no grounding.
/// 2. It grounds the task, and finds any plan (repair/first_plan.h). If the task is too large, it
///    takes the actions nearest to the plan's, and then those of the objects near its faults.
/// 3. The local search of `improve` lowers the distance, with moves of its own for that
///    (improve/README.md), while the prover raises its bound (bounds/distance_costs.h).
///
/// The prover has an upper bound if a plan has passed before. The search ends at a proof, or once
/// it has gone without a gain for a time that grows with the distance. Gives, as a clause, what has
/// kept it from some plans; empty if nothing has.
std::string search_repairs(ActionSpace& space, const ActionPlan& broken,
                           const improving::Criteria& criteria, RepairScope scope,
                           const SearchOptions& options, bounds::Prover& prover,
                           const Judge& judge);

}  // namespace loosen
