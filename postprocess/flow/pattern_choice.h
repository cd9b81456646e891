#pragma once

#include "postprocess/flow/projection.h"
#include "postprocess/search/incumbent.h"

namespace loosen::flow {

/// A pattern, and the states of its projection.
struct SizedPattern {
  Pattern pattern;
  std::size_t states = 0;
};

/// How good an extension is that checks so many more conditions, for how much it multiplies the
/// states.
[[nodiscard]] double gain_of(double conditions, const SizedPattern& base, const SizedPattern& next);

/// Adds to a pattern for as long as its projection has no more states than this. Each time it takes
/// the entry with the highest gain.
[[nodiscard]] Pattern extended(const Kinds& kinds, const Pattern& pattern, std::size_t most_states,
                               const search::Bounds& bounds);

}  // namespace loosen::flow
