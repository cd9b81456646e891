#pragma once

#include "grounding/instantiate/model.h"

namespace loosen::grounding {

/// The formula as PDDL, with the bound variables replaced by their objects.
[[nodiscard]] std::string to_text(const parser::Syntax& syntax, const parser::Formula& formula,
                                  const Binding& binding);

/// Short, and "undefined" for NaN.
[[nodiscard]] std::string number_text(double number);

}  // namespace loosen::grounding
