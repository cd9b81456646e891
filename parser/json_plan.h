#pragma once

#include "loosen/parser/plan_syntax.h"
#include "loosen/parser/source.h"

namespace loosen::parser {

/// Reads a JSON result as a partial-order plan, its steps sorted by id. Linear.
/// Nothing if the text, or what a Markdown fence around it holds, does not start like JSON.
[[nodiscard]] std::optional<PlanSyntax> read_json_plan(const Source& source);

}  // namespace loosen::parser
