#pragma once

#include "parser/plan_frame.h"
#include "parser/reading.h"

namespace loosen::parser {

/// Reads one plan from a plan file, an answer in prose, or an unknown planner's log. Throws NoPlan
/// and InputError.
///
/// The task's names decide what is a step. Steps on successive lines make a list, which goes on
/// after other text only where its numbers or times go on, or where each step stands alone. The
/// same list again in another form counts once. Of several lists that remain, `reading` picks;
/// without one the text is refused. So it is if a line beside the plan may be a step and cannot be
/// read. Whether the steps make a valid plan is never asked.
[[nodiscard]] PlanFrames read_free_text(const PlanText& text, const StepEvidence& evidence,
                                        std::optional<Reading> reading);

}  // namespace loosen::parser
