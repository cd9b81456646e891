#pragma once

#include <array>

#include "core/task.h"

/// The reductions of Bäckström (1998), as tasks whose steps are valid in their own order.
namespace loosen::constructions {

/// Theorem 4.8: the fewest ordered pairs are the size of a minimum cover of the elements 0 to
/// `elements` - 1.
[[nodiscard]] Task set_cover(std::size_t elements,
                             const std::vector<std::vector<std::size_t>>& subsets);

/// Theorem 5.8: with no orderings, the shortest execution is the graph's chromatic number.
[[nodiscard]] Task colouring(std::size_t vertices,
                             const std::vector<std::array<std::size_t, 2>>& edges);

/// Theorem 7.10: a reordering of length 8 or less exists exactly if the clauses can be satisfied.
/// A literal is an atom's number from 1, negative if negated.
[[nodiscard]] Task three_sat(int atoms, const std::vector<std::array<int, 3>>& clauses);
/// All eight clauses over three atoms, the all-positive one first and the all-negative one last.
[[nodiscard]] std::vector<std::array<int, 3>> all_clauses();

/// Theorem 7.11: no deordering shortens it, but a reordering has length 2 * depth + 1.
[[nodiscard]] Task reordering_gap(std::size_t depth, std::size_t width);

}  // namespace loosen::constructions
