#pragma once

#include "core/bits.h"
#include "core/relaxed_task.h"
#include "postprocess/bounds/effort.h"

namespace loosen::bounds {

/// A lower bound on the layers of a plan, as relaxed_task.h defines them, by a planning graph (Blum
/// and Furst 1997). `allowed` has every pair of literals in every state of every plan.
///
/// Layer by layer, it collects the pairs that may hold together. Each literal of a pair is made by
/// an operator of the last layer, or has outlasted it. Two operators can share a layer only if
/// their needs were pairwise collected before it, and neither undoes a need or an effect of the
/// other. So no plan has fewer layers than it takes to collect the goal's pairs. If the effort is
/// spent first, that is more than it has built.
[[nodiscard]] std::size_t fewest_layers(const relaxed::Task& task, const BitMatrix& allowed,
                                        Effort& effort);

}  // namespace loosen::bounds
