#pragma once

#include "loosen/postprocess/flow/projection.h"
#include "loosen/postprocess/search/incumbent.h"

namespace loosen::flow {

/// Adds to a pattern for as long as its projection has no more states than this. Each time it takes
/// the entry that checks the most conditions of steps, for how much it multiplies the states.
[[nodiscard]] Pattern extended(const Kinds& kinds, const Pattern& pattern, std::size_t most_states,
                               const search::Bounds& bounds);

}  // namespace loosen::flow
