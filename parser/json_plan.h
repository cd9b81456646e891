#pragma once

#include "loosen/parser/plan_syntax.h"
#include "loosen/parser/source.h"

namespace loosen::parser {

/// Reads a JSON result as a partial-order plan, its steps sorted by id. Linear.
[[nodiscard]] PlanSyntax read_json_plan(const Source& source);

}  // namespace loosen::parser
