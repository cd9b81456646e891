#pragma once

#include "postprocess/search_options.h"
#include "postprocess/temporal/instance.h"

namespace loosen::temporal {

/// A lower bound on the makespan of any order of the plan's points with this gap between
/// dependent ones; `never` if a deadline cannot hold.
///
/// It is the earliest end if nothing were ever destroyed. A literal that is false initially needs
/// some point to produce it, so its consumer waits at least for the earliest that may. A duration
/// that depends on the state counts as 0. The times start at 0 and rise only by this rule, so after
/// every pass they are lower bounds, and the passes may stop early.
[[nodiscard]] Time relaxed_bound(const Instance& instance, Time gap, const SearchOptions& options);

}  // namespace loosen::temporal
