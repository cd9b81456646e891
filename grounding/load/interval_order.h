#pragma once

#include <optional>

#include "core/order.h"
#include "parser/plan_syntax.h"

namespace loosen::grounding {

/// The order in which a step of a timed plan precedes those that start at or after its written end.
/// Nothing if no step lasts past the next start, so that the starts alone give that order.
[[nodiscard]] std::optional<Order> interval_order(const parser::PlanSyntax& written);

}  // namespace loosen::grounding
