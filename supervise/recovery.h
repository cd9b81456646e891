#pragma once

#include "supervise/outline.h"

namespace loosen::supervise {

/// How the run should go on. Nothing if the doubt is a mere delay, and no plan beats the old one.
///
/// The cheap things come first: the old order as it is, and then the same steps in another. Only a
/// mission that recovers goes on to a repair. That aims at all goals, and drops those that it
/// proves out of reach. If it fails without a proof, it adds the missing goals one at a time to
/// those that the old steps still reach. Steps that served only goals which have gone are pruned.
[[nodiscard]] std::optional<Replan> replan(const Trouble& trouble, const Mission& mission);

}  // namespace loosen::supervise
