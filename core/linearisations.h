#pragma once

#include <optional>
#include <string>

#include "core/plan.h"

namespace loosen {

/// The exact number of linearisations that keep the blocks together, in decimal. Counting is
/// #P-complete, so this gives up past 1,000 steps, or when the parts that split neither in series
/// nor in parallel have over 64 steps or 4,096 prefixes.
[[nodiscard]] std::optional<std::string> count_linearisations(
    const Order& order, const std::vector<Block>& blocks = {});

}  // namespace loosen
