#pragma once

#include "core/report.h"
#include "grounding/instantiate/ground_plan.h"

namespace loosen::grounding {

/// The steps whose length changes more than the time of their end; sorted. A condition of theirs
/// reads `?duration`, or an effect puts it into a fluent that something reads, or they have an
/// `over all` condition and are planned to take no time, so that no ordering protects it.
[[nodiscard]] std::vector<StepId> duration_readers(const GroundPlan& plan,
                                                   std::span<const ReportStep> steps);

}  // namespace loosen::grounding
