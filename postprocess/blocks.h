#pragma once

#include "core/plan.h"

namespace loosen {

inline constexpr std::size_t blocks_max_steps = 20'000;

/// Block deordering (Siddiqui and Haslum 2012): groups steps into blocks that are not interleaved,
/// so that whole blocks become unordered. Greedy, from several starts; it never has more ordered
/// pairs than KK, and puts a block right before another only if the input has a step of the first
/// before one of the second. Its work is capped by a count and not by a clock, so it always gives
/// the same result. Throws LimitExceeded past `blocks_max_steps`.
///
/// A block may move a step behind its deadline. A grouping counts only if DPPL still schedules it
/// in time; KK's order, which needs no such test, stands otherwise.
[[nodiscard]] ParallelPlan deorder_blocks(const ParallelPlan& plan);

}  // namespace loosen
