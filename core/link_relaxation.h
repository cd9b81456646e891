#pragma once

#include <functional>
#include <vector>

#include "core/order.h"

namespace loosen {

/// Longest paths by Bellman and Ford's method with Tarjan's subtree disassembly.
///
/// `relax(i)` tries `arcs[i]`, and is true if that moved the step that it leads to. This calls it
/// until no arc moves a step. When a step moves, all that it has pushed before are sure to move
/// again, so they push nothing further until they have. That keeps a long chain near-linear in
/// whatever order its arcs come. False if a step pushes itself, which shows a cycle of positive
/// length.
[[nodiscard]] bool relax_until_settled(std::size_t steps, const std::vector<Arc>& arcs,
                                       const std::function<bool(std::size_t)>& relax);

}  // namespace loosen
