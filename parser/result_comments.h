#pragma once

#include "parser/plan_syntax.h"
#include "parser/plan_text.h"

namespace loosen::parser {

/// If loosen wrote the text, as a timed plan or a sequence, gives `plan` what the comments state:
/// the user's rules, and each step's release time, deadline, resources and rivals. The
/// writer is output/timed_plan.cpp. Throws InputError if it cannot tell which step a comment binds.
void read_result_comments(const PlanText& text, PlanSyntax& plan);

}  // namespace loosen::parser
