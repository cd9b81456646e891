#pragma once

#include <functional>

#include "core/plan.h"

namespace loosen {

enum class Supplier : std::uint8_t { earliest, latest };

/// Gives each condition in a valid sequence one causal link, from the earliest or the latest
/// producer that can supply it, and keeps the links and the orderings that protect them. Each
/// threat then precedes the producer or follows the consumer in every linearisation, so the
/// condition holds in all. Near-linear.
[[nodiscard]] Order link_sequence(const Task& task, std::span<const StepId> sequence,
                                  Supplier supplier);

/// The same with the earliest producer, using only pairs of `allowed`: a valid partial order that
/// has `sequence` as a linearisation. Where that order rests on white knights, they are kept. Cubic
/// at worst in a literal's uses from one run of threats to the next.
[[nodiscard]] Order link_within(const Task& task, std::span<const StepId> sequence,
                                const std::function<bool(StepId, StepId)>& allowed);

}  // namespace loosen
