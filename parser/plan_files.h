#pragma once

#include "loosen/parser/plan_frame.h"
#include "loosen/parser/reading.h"

namespace loosen::parser {

/// Reads a text that is no known log: one plan, or several that Fast Downward, LPG or Aries wrote
/// one after another. Throws NoPlan and InputError.
[[nodiscard]] PlanFrames read_plan_files(const PlanText& text, const StepEvidence& evidence,
                                         std::optional<Reading> reading);

}  // namespace loosen::parser
