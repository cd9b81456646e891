#pragma once

#include "parser/plan_syntax.h"
#include "parser/reading.h"
#include "parser/source.h"
#include "parser/syntax.h"

namespace loosen::parser {

/// Finds the plan in a plan file, a planner's log, an answer or a JSON result. Of a planner's
/// several plans the last complete one counts; in other text, `reading` decides. Linear.
/// Throws NoPlan if the text holds none, and InputError if it cannot be read.
///
/// Returns one plan, or two if the last may be cut off: then the second is the one printed before
/// it.
[[nodiscard]] std::vector<PlanSyntax> read_plans(const Source& source, const Syntax& syntax,
                                                 std::optional<Reading> reading = {});

}  // namespace loosen::parser
