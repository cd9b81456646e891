#pragma once

#include <cstddef>
#include <cstdint>

/// The values that steer the bound of `improve`. None of them bears on its soundness. A *turn* is
/// `search::work_a_turn`, which takes about two milliseconds.
namespace loosen::tuning::bounds {

/// The turns that the prover gets for each of the local search. It is *near* if the gap is at most
/// so many of the plan's mean step, and the local search is *stale* if it has gone longer without a
/// gain than it took to make its last.
inline constexpr double near_steps = 16;
inline constexpr double turns_if_near_and_stale = 12;
inline constexpr double turns_if_near = 1;
inline constexpr double turns_if_stale = 1;
inline constexpr double turns_otherwise = 0.1;
/// The local search is never stale in its first turns.
inline constexpr std::size_t first_fresh_turns = 20;
/// A long plan has much to gain and a large task, so the prover starts this far in debt.
inline constexpr double turns_owed_a_step = 0.1;
/// For one stage of its work.
inline constexpr double most_turns_owed = 20;
/// Without a plan that keeps the rules, one is taken to have at most this many times the input's
/// steps.
inline constexpr double most_growth = 100;

/// Shares of the whole time, each on one thread.
inline constexpr double grounding_share = 0.15;
inline constexpr double pruning_share = 0.12;
inline constexpr double graph_share = 0.08;
inline constexpr double symmetry_share = 0.05;
inline constexpr double root_share = 0.15;

/// A task of this size takes about 300 MB while it is ground.
inline constexpr std::size_t most_actions = 300'000;
/// Pairs take a bit each, in up to three tables.
inline constexpr std::size_t most_atoms_for_pairs = 8000;
inline constexpr std::size_t most_pruning_passes = 8;
inline constexpr std::size_t most_operators_for_symmetries = 100'000;
/// For each of the two searches. A vector that grows may double it for a moment.
inline constexpr std::size_t search_bytes = std::size_t{512} << 20U;

/// One estimate below the root, or one call for a potential function, ends early after this much
/// work.
inline constexpr std::uint64_t most_work_a_state = 4'000'000;

/// Stubborn sets are given up if they prune less than this share in their first states.
inline constexpr std::size_t stubborn_trial_states = 500;
inline constexpr double least_stubborn_pruning = 0.2;

/// The linear program is asked whether to stop after so many pivots.
inline constexpr int pivots_a_call = 400;
/// It takes no more landmarks after so many rounds without a higher value, or past this many.
inline constexpr std::size_t idle_landmark_rounds = 12;
inline constexpr std::size_t most_landmarks = 2000;
/// A search has at most so many potential functions, and spends this share on finding more.
inline constexpr std::size_t most_potentials = 32;
inline constexpr double potential_share = 0.15;

/// A proof that fewer goals are out of reach gets so many times as long as that for all took, and
/// at least this share of the time. So many sets of goals are named.
inline constexpr double time_for_fewer_goals = 3;
inline constexpr double least_goal_share = 0.003;
inline constexpr std::size_t most_goal_sets = 8;

}  // namespace loosen::tuning::bounds
