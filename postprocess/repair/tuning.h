#pragma once

#include <cstddef>
#include <cstdint>

#include "postprocess/search/tuning.h"

/// The values that steer `repair`. None of them bears on validity. Work is as in
/// ../improve/tuning.h.
namespace loosen::tuning::repair {

/// Shares of the time that is left. The rest goes to the check, or to the proof that there is no
/// plan.
inline constexpr double search_share = 0.9;
inline constexpr double grounding_share = 0.3;
/// For a table that splits only some durative actions, before one that splits all.
inline constexpr double unsplit_share = 0.6;

/// Shares of the whole search. It ends after so much without a gain, for each step of distance, and
/// waits at least some times as long as the last gain took.
inline constexpr double patience_a_step = 0.008;
inline constexpr double patience_after_gain = 2;
/// What the prover then gets, what goes to ties after a proof, and what to the result's order.
inline constexpr double proving_share = 0.03;
inline constexpr double ties_share = 0.015;
inline constexpr double reordering_share = 0.015;

/// Each way to a first plan starts with this much work, which grows after each failure.
inline constexpr double first_work = 1e6;
inline constexpr double work_growth = 3;
/// Alignments go on after a first plan, until one has had this much work.
inline constexpr double most_late_alignment_work = 1e7;
inline constexpr double widest_alignment = 4096;
/// An alignment keeps a few words for each node.
inline constexpr double most_alignment_nodes = 8e6;
/// The widths that are tried with the plan's own actions alone.
inline constexpr std::size_t widest_own_alignment = 16;
inline constexpr float greedy_weight = 20;
inline constexpr std::size_t boost = 1000;

}  // namespace loosen::tuning::repair
