#pragma once

#include "parser/plan_syntax.h"
#include "parser/source.h"

namespace loosen::parser {

/// Reads a JSON result as a partial-order plan, its steps sorted by id. Linear.
/// Nothing if the text, or what a Markdown fence around it holds, does not start like JSON.
[[nodiscard]] std::optional<PlanSyntax> read_json_plan(const Source& source);

/// The text without a Markdown fence around it. Nothing if that does not start like a JSON object.
[[nodiscard]] std::optional<std::string_view> json_text_of(const Source& source);

}  // namespace loosen::parser
