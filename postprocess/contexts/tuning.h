#pragma once

#include "loosen/postprocess/search/tuning.h"

/// Budgets are in units of `Contexts::effort`, each a few nanoseconds.
namespace loosen::tuning::context_search {

/// Each move of a walk runs or compiles the whole plan, so a longer plan gets too few to gain.
inline constexpr std::size_t most_steps = 1000;
/// The share of the time for the input's own context. The others need far less, and give back
/// what they leave.
inline constexpr double own_context_share = 0.85;

/// What running a step, and compiling and deordering it, take besides its formulas.
inline constexpr std::size_t effort_to_run = 30;
inline constexpr std::size_t effort_to_compile = 1500;
/// Compiling goes over each formula about this many times.
inline constexpr std::size_t passes_to_compile = 6;
/// What it takes to decide whether a read is freed from an update.
inline constexpr std::size_t effort_a_read_update_pair = 60;

/// For the graph of all valid sequences: about a tenth of a second.
inline constexpr std::size_t graph_effort = 20'000'000;
/// It may always try this many steps, which is every prefix of a plan of six.
inline constexpr std::size_t least_graph_attempts = 2000;
/// For branch and bound on that graph, in edges followed: a few tenths of a second.
inline constexpr std::size_t most_edge_visits = 30'000'000;
/// Placing a step copies a timeline, which costs as much as following one edge for this many atoms,
/// on top of a fixed number of edges.
inline constexpr std::size_t atoms_an_edge_visit = 8;
inline constexpr std::size_t edge_visits_a_placement = 8;
inline constexpr std::size_t edge_visits_between_stop_checks = 100'000;

/// A solver gets this many turns in a context that may not be the last; most proofs that come at
/// all come within them.
inline constexpr std::size_t turns_for_a_trial = 12;
/// The relaxed task gets more, as only its proof can make a result exact.
inline constexpr std::size_t turns_for_the_bound = 40;

/// One walk takes about a tenth of a second, and this many without a gain end the search.
inline constexpr std::size_t walk_effort = 20'000'000;
inline constexpr std::size_t most_idle_walks = 3;
/// More than this would only go over the same few sequences of a short plan again.
inline constexpr std::size_t most_moves_a_step = 100;
/// The first temperature: in mean durations, and in ordered pairs for each step.
inline constexpr Octaves makespan_temperature{0, 3};
inline constexpr Octaves orderings_temperature{-3, 3};
inline constexpr double finish_weight = 1;
/// A move gives new variants to up to one in this many steps.
inline constexpr std::size_t varied_one_in = 4;
/// Decoding is quadratic in the steps that wait, and a list with more of them is seldom valid.
inline constexpr std::size_t most_waiting_steps = 32;

}  // namespace loosen::tuning::context_search
