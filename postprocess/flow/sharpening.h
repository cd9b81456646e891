#pragma once

#include "postprocess/flow/projection.h"

namespace loosen::flow {

/// Extends a pattern so as to raise the flow bound of the whole plan. Any pattern is sound.
///
/// pattern_choice.h goes for the conditions that most steps have. But the flow gains its slots
/// wherever it can, such as by pouring twice from a glass that the plan uses once. So this adds
/// *groups*, each a guard with the literals that its steps mostly deal with, and keeps them only as
/// far as the bound rises. Often it rises only after several. Those with the most conditions for
/// their states therefore go in on trial first, and then that of each tracked guard is tried alone.
[[nodiscard]] Pattern sharpened(const Kinds& kinds, const Pattern& pattern,
                                const search::Bounds& bounds);

/// The flow bound of the whole plan, before it is rounded to slots. 0 if none is found.
[[nodiscard]] std::int64_t worth_of_plan(const Kinds& kinds, const Pattern& pattern,
                                         const search::Bounds& bounds);

}  // namespace loosen::flow
