#pragma once

#include "parser/syntax.h"

/// What a search for other steps need not ground, judging by the schemas alone.
namespace loosen::grounding {

/// By schema: the `given` ones, and each that changes a predicate or a function that the goal or
/// another of these depends on. No plan needs a step of any other.
[[nodiscard]] std::vector<bool> relevant_schemas(const parser::Syntax& syntax,
                                                 const parser::Formula& goal,
                                                 std::vector<bool> given);

/// By slot: whether a condition, an effect or the duration names the variable.
[[nodiscard]] std::vector<bool> used_slots(const parser::Action& schema);

}  // namespace loosen::grounding
