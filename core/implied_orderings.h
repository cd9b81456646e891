#pragma once

#include "core/report.h"

/// An ordering that is there only for a rule of the user's need not block its second step when the
/// first never runs. But a result lists only the orderings that no others imply, so such an
/// ordering may stand in for one that the PDDL needs. `Report::implied_orderings` has those.
///
/// If all conflicts over atoms and fluents are ordered, their orderings alone are a valid plan, as
/// in PRF. Any steps that have all their ancestors in that plan are the beginning of an execution
/// of it.
namespace loosen {

[[nodiscard]] bool is_only_for_rule(const Ordering& ordering);

/// For a classical plan whose report has its orderings and conflicts.
void add_implied_orderings(const ParallelPlan& plan, Report& report);

}  // namespace loosen
