#pragma once

#include "core/temporal_plan.h"

namespace loosen::temporal {

enum class Scope : std::uint8_t {
  /// A new link must hold in the plan's own trace.
  deordering,
  reordering,
};

/// Makes a step wait at its start for what it needs only at its end, wherever that keeps the
/// makespan and every deadline. An executor can then keep the link whatever the durations.
///
/// The new link implies the old one, so the result has only schedules that it had before, and they
/// are all valid. Links are tried one at a time, in the order of the run. The solution must keep no
/// pairs apart.
[[nodiscard]] TemporalSolution with_safer_order(const TemporalPlan& plan, TemporalSolution solution,
                                                Scope scope);

}  // namespace loosen::temporal
