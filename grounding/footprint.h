#pragma once

#include "loosen/core/task.h"
#include "loosen/grounding/evaluator.h"

namespace loosen::grounding {

/// What a snap produces, threatens and accesses when these effects fire; it consumes nothing yet. Lists are sorted.
/// Of an add and a delete of one atom the add wins, but the delete still counts as an access.
[[nodiscard]] Step footprint(const Snap& snap, std::span<const std::uint32_t> fired);

}  // namespace loosen::grounding
