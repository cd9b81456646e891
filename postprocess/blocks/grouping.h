#pragma once

#include <array>

#include "postprocess/blocks/level_order.h"

namespace loosen::blocks {

/// When the first block needs what the second destroys, one of them has to grow.
enum class Remedy : std::uint8_t {
  restore,  ///< The second takes in the unit that makes it again, if there is one.
  supply,   ///< The first takes in the unit that supplies it, if there is one.
};

/// Two groups of positions, each sorted. The second may be empty.
using Pair = std::array<std::vector<std::size_t>, 2>;

/// The positions, and those that are ordered between two of them; sorted.
[[nodiscard]] std::vector<std::size_t> hull(const LevelOrder& order,
                                            std::vector<std::size_t> group);

/// Grows two ordered units into two blocks between which no literal forces an order (after Siddiqui
/// and Haslum 2012). Each block takes in whatever is ordered between two of its units. `order` is
/// computed for `level`. Returns up to two results: without the units between the blocks, and with
/// them.
[[nodiscard]] std::vector<Pair> separate(const Level& level, const LevelOrder& order,
                                         Summariser& summarise, std::size_t first,
                                         std::size_t second, Remedy remedy);

/// The positions in an order of the level in which the two groups each stand together.
[[nodiscard]] std::vector<std::size_t> gathered(std::size_t size, const LevelOrder& order,
                                                const Pair& groups);

}  // namespace loosen::blocks
