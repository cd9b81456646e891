#pragma once

#include "parser/plan_frame.h"
#include "parser/reading.h"

namespace loosen::parser {

/// Reads the log of a planner in `log_formats()`; nothing if the text is none. Throws NoPlan and
/// InputError.
///
/// A log frames each plan between an opener and a closer. Other text passes without a word, inside
/// a frame too, since standard error may be mixed in. Steps outside every frame are of three kinds:
/// - The plan before them once more, as when a script prints the plan file. If they have times they
///   replace it, since the files of TFD and LPG have gaps that their logs lack.
/// - The only steps of the text. They are read as free text, with a warning.
/// - Anything else. They are passed over, with a warning.
[[nodiscard]] std::optional<PlanFrames> read_log(const PlanText& text, const StepEvidence& evidence,
                                                 std::optional<Reading> reading);

}  // namespace loosen::parser
