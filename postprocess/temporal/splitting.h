#pragma once

#include "postprocess/temporal/linker.h"

namespace loosen::temporal {

/// The run with the happenings that hold `tied` points taken apart, as far as their points can
/// happen one at a time. Nothing if none can.
///
/// The linker ties points that coincide in a run, as it has seen no state between them. The split
/// run has been simulated with those states, and every point did the same as before. Its points may
/// thus follow each other in the new order at any distance, 0 included, and need no tie.
[[nodiscard]] std::optional<Run> split_happenings(const TemporalPlan& plan, Simulation& simulation,
                                                  const Run& run,
                                                  const std::vector<std::vector<Point>>& tied);

/// The trace with every happening taken apart as far as it can be. Its points need not do the same
/// as before. If the trace is not valid, it comes back as it is.
[[nodiscard]] Trace finest_trace(const TemporalPlan& plan, Simulation& simulation,
                                 const Trace& trace);

}  // namespace loosen::temporal
