#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

/// The values that steer `repair`. None of them bears on validity. Work is as in
/// ../improve/tuning.h.
namespace loosen::tuning::repair {

/// Shares of the time that is left. The rest goes to the check, or to the proof that there is no
/// plan.
inline constexpr double search_share = 0.9;
inline constexpr double grounding_share = 0.3;
/// For a table that splits only some durative actions, before one that splits all.
inline constexpr double unsplit_share = 0.6;
/// For meeting the deadlines while staying near the plan.
inline constexpr double late_plan_share = 0.15;
/// For each table that has only some of the task's actions.
inline constexpr double partial_share = 0.25;
/// So many objects near the faults are ground, and then ever more by this factor.
inline constexpr std::size_t fewest_near_objects = 24;
inline constexpr std::size_t near_objects_growth = 3;

/// Shares of the whole search. It ends after so much without a gain, for each step of distance, and
/// waits at least some times as long as the last gain took.
inline constexpr double patience_a_step = 0.008;
inline constexpr double patience_after_gain = 2;
/// What the prover then gets, what goes to ties after a proof, and what to the result's order.
inline constexpr double proving_share = 0.03;
inline constexpr double ties_share = 0.015;
inline constexpr double reordering_share = 0.015;

/// An attempt at a first plan gets this much work, or so many times what its way has had before.
inline constexpr double first_work = 1e6;
inline constexpr double work_growth = 2;
/// Alignments get so many times the work of each other way.
inline constexpr double alignment_share = 3;
/// What an open goal is taken to add to the distance.
inline constexpr std::size_t steps_a_goal = 4;
/// Alignments go on after a first plan, until one has had this much work.
inline constexpr double most_late_alignment_work = 3e6;
inline constexpr double widest_alignment = 4096;
/// An alignment keeps a few words for each node.
inline constexpr double most_alignment_nodes = 8e6;
/// The widths that are tried with the plan's own actions alone, for so much work.
inline constexpr std::array<std::size_t, 12> own_widths{1, 4, 16, 1, 1, 2, 2, 4, 4, 8, 16, 64};
inline constexpr std::uint64_t most_own_work = 30'000'000;
/// Of the greedy search; see `planning::Query`.
inline constexpr float greedy_weight = 20;
inline constexpr float greedy_noise = 0.03F;
inline constexpr std::size_t boost = 1000;

}  // namespace loosen::tuning::repair

/// Of salvage.h.
namespace loosen::tuning::salvage {

inline constexpr std::uint64_t least_work = 1'000'000;
inline constexpr std::uint64_t work_an_item = 200;
/// In starts and ends.
inline constexpr std::size_t longest_turn = 16;
/// A step is put behind so many timed literals before it is dropped.
inline constexpr std::size_t most_postponements = 16;
inline constexpr std::size_t most_stuck_items = 64;

}  // namespace loosen::tuning::salvage
