#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

/// The values that steer the searches. None of them bears on whether a result is valid or a bound
/// is sound: they only trade time and memory against quality. `benchmarks/check_corpus.py` measures
/// the effect of a change.
///
/// A *slice* is a few milliseconds of local search; see portfolio.h. A value called "one in" is the
/// inverse of a chance.
namespace loosen::tuning {

/// A factor drawn at random from 2^high down to 2^(high - octaves), evenly on a logarithmic scale.
/// No one value suits all plans, so each restart of a search tries another.
struct Octaves {
  double high;
  double octaves;
};

namespace time_share {
/// For the search after the least late schedule, which only goes into a message.
inline constexpr double nearest_miss = 0.2;
/// For the fewest orderings, if a schedule within deadlines has to be found afterwards.
inline constexpr double orderings_before_scheduling = 0.7;
/// For the shortest temporal schedule, before the search for one with fewer epsilons.
inline constexpr double before_epsilon_removal = 0.9;
/// For the shortest temporal schedule, as a start for the fewest orderings.
inline constexpr double makespan_before_orderings = 0.3;
/// For MLD on a large plan, whose schedule may be the start of a search for the makespan.
inline constexpr double mld_before_makespan = 0.25;
/// For the first of two attempts, of which the second takes the rest.
inline constexpr double first_attempt = 0.5;
/// For pruning that ignores deadlines and the metric, which seldom has to be done again with them.
inline constexpr double unfiltered_pruning = 0.8;
/// For finding out whether a pruned plan can meet its deadlines.
inline constexpr double testing_a_pruning = 0.2;
/// For pruning: a search needs time of its own afterwards, and a polynomial method hardly any.
inline constexpr double pruning_before_search = 0.4;
inline constexpr double pruning_before_polynomial = 0.9;
}  // namespace time_share

/// Time to keep back for checking and writing a result.
namespace report_time {
inline constexpr std::size_t microseconds_a_step = 6;
/// The closure of a tangled order is quadratic, up to a cap.
inline constexpr std::size_t pairs_a_microsecond = 10'000;
inline constexpr std::size_t most_closure_microseconds = 2'000'000;
/// A temporal report takes about this many times as long as scheduling the plan once.
inline constexpr int temporal_schedulings = 4;
}  // namespace report_time

namespace annealing {
/// The temperature at the end of a round, as a share of that at its start.
inline constexpr double final_temperature = 0.02;
/// Two moves at once can cross a sequence that is invalid.
inline constexpr std::size_t double_move_one_in = 8;
/// A move carries up to this many steps: mostly one action and its follower, at times a whole trip.
inline constexpr std::size_t short_segment = 2;
inline constexpr std::size_t long_segment = 8;
/// It carries them past up to `least_reach` steps, doubled fewer than `reach_doublings` times.
inline constexpr std::size_t least_reach = 4;
inline constexpr std::size_t reach_doublings = 8;
/// A unit of lateness weighs this many units of makespan, so that meeting the deadlines comes
/// first.
inline constexpr double lateness_weight = 4;
}  // namespace annealing

/// How many moves a round of annealing makes for each item of its list. Early rounds are short,
/// which settles easy plans at once. Each is longer than the last by 1 / `growth_divisor`.
struct RoundLengths {
  std::size_t first;
  std::size_t growth_divisor;
  std::size_t longest;
};

namespace whole_plan_search {
/// A move costs a pass over the plan. Past the first size windows are annealed too, and past the
/// second only they.
inline constexpr std::size_t most_steps_alone = 400;
inline constexpr std::size_t most_steps = 4000;
inline constexpr std::size_t decoded_steps_a_slice = 100'000;
/// Keeps a slice short for a tiny plan, whose proof is usually waiting.
inline constexpr std::size_t most_moves_a_step_and_slice = 30;
inline constexpr RoundLengths rounds{20, 3, 1000};
/// The first temperature, in mean durations.
inline constexpr Octaves temperature{1, 4};
/// The weight of the mean finish time rises from 2^-0.5 over three octaves.
inline constexpr Octaves finish_weight{-0.5, -3};
}  // namespace whole_plan_search

namespace window_search {
/// The mean width of a window doubles from sweep to sweep, and starts over after `widths` sweeps.
inline constexpr std::size_t least_width = 24;
inline constexpr std::size_t widths = 3;
/// Most sweeps put dependent steps side by side. One in this many puts simultaneous ones there
/// instead.
inline constexpr std::size_t by_start_one_in = 4;
/// Moves for each step of a window, rising with the sweeps.
inline constexpr std::size_t least_moves = 20;
inline constexpr std::size_t more_moves_a_sweep = 10;
inline constexpr std::size_t most_moves = 200;
inline constexpr std::size_t moves_between_stop_checks = 100;
inline constexpr Octaves temperature{0, 3};
inline constexpr double finish_weight = 2;
/// Offering a sequence costs a pass over the whole plan.
inline constexpr std::size_t offers_a_sweep = 20;
/// How many later accessors of an atom count for a step's tail.
inline constexpr std::size_t tail_lookahead = 64;
/// Two conflict runs with more pairs than this are chained, and not joined pair by pair.
inline constexpr std::size_t most_run_pairs = 1024;
}  // namespace window_search

/// Where the bound cannot end a temporal search, this many rounds without a gain do. A short list
/// has few orders to try.
constexpr std::size_t most_idle_rounds(std::size_t items) {
  return std::min<std::size_t>(60, 2 * items);
}

namespace point_search {
inline constexpr std::size_t decoded_points_a_slice = 5000;
inline constexpr RoundLengths rounds{10, 3, 400};
inline constexpr Octaves temperature{2, 5};
inline constexpr Octaves finish_weight{1, 4};
/// A round mostly starts from the best order, and this seldom from where the last one ended.
inline constexpr std::size_t continue_one_in = 3;
/// Decoding is quadratic in the points that wait, and a list with more of them is seldom valid.
inline constexpr std::size_t most_waiting_points = 100;
/// Each thread holds a copy of the links.
inline constexpr std::size_t most_links_for_threads = 200'000;
/// A cycle of conditions raises the relaxed bound by epsilon a pass, for ever.
inline constexpr int most_bound_passes = 200;
/// At the end, when only epsilons are left to gain; and the scale of the temperature, in epsilons.
inline constexpr std::size_t epsilon_removal_slices = 120;
inline constexpr double gap_temperature = 0.25;
inline constexpr std::size_t nearest_miss_slices = 40;
}  // namespace point_search

namespace batch_search {
inline constexpr std::size_t decoded_batches_a_slice = 20'000;
inline constexpr RoundLengths rounds{10, 3, 300};
inline constexpr Octaves temperature{-1, 4};
inline constexpr Octaves finish_weight{1, 4};
/// Finding the holes in a resource is quadratic in the steps that hold it: past the first size a
/// move has to be cheap, and past the second even one takes too long.
inline constexpr std::size_t most_batches_to_justify = 2000;
inline constexpr std::size_t most_demands = 30'000;
/// Justifying makes a move three times as dear, and mostly pays.
inline constexpr std::size_t unjustified_one_in = 4;
/// An offer costs as much as some tens of moves.
inline constexpr std::size_t equal_offer_one_in = 500;
/// The search over points is far slower, but reaches schedules in which steps interleave.
inline constexpr std::size_t point_slice_one_in = 4;
}  // namespace batch_search

namespace temporal_orderings {
/// MLD takes a few hundredths of a second up to this size, and so finishes even past the time
/// limit.
inline constexpr std::size_t most_steps_for_sure_mld = 300;
/// How seldom a step is tested against the earlier ones in a random order, and not latest first.
inline constexpr std::size_t shuffle_one_in = 4;
inline constexpr std::size_t most_idle_tries = 40;
/// Rating an order of the points costs about twenty times as much as scheduling it.
inline constexpr std::size_t rated_points_a_slice = 300;
inline constexpr std::size_t most_idle_rounds = 10;
/// The scale of the temperature.
inline constexpr double pairs_a_step = 0.1;
}  // namespace temporal_orderings

/// See temporal/safer_order.h.
namespace safer_order {
/// Each link that moves a step is tried by scheduling them all. This many take a tenth of a second.
inline constexpr std::size_t scheduled_links = 4'000'000;
}  // namespace safer_order

/// See temporal/order_formula.h.
namespace point_formula {
inline constexpr int conflicts_a_model = 1000;
/// A turn checks models until they come to this many edges, with an overhead for each.
inline constexpr std::size_t checked_edges_a_turn = 100'000;
inline constexpr std::size_t edges_a_call = 1000;
/// Checking one model of more would take too long.
inline constexpr std::size_t most_edges = 400'000;
/// Further paths in one model mostly repeat the first ones.
inline constexpr std::size_t most_paths_a_model = 200;
/// The formula is built again once the makespan has fallen by one part in this many.
inline constexpr std::int64_t rebuild_divisor = 20;
inline constexpr std::size_t most_slices_a_turn = 20;
/// At the end, for a schedule with fewer epsilons.
inline constexpr std::size_t epsilon_removal_turns = 8;
}  // namespace point_formula

namespace orderings_search {
inline constexpr std::size_t decoded_steps_a_slice = 20'000;
/// Keeps a slice short for a tiny plan, whose proof is usually waiting.
inline constexpr std::size_t most_moves_a_step_and_slice = 10;
inline constexpr RoundLengths rounds{20, 2, 1000};
/// In ordered pairs for each step of the plan.
inline constexpr Octaves temperature{1, 5};
/// A random linearisation mostly follows a chain, and this seldom jumps to another.
inline constexpr std::size_t jump_one_in = 4;
/// MLD takes milliseconds up to this size, and so finishes even past the time limit.
inline constexpr std::size_t most_steps_for_sure_mld = 2000;
/// Clauses for one pair that a model lacks by transitivity. More slow the solver down.
inline constexpr std::size_t most_transitivity_clauses = 10;
/// The turns of the plain formula. Most plans need fewer, and would lose time to the stronger one.
inline constexpr std::size_t plain_turns = 20;
/// Its turns before the routes of the agents are looked for, which may take a second.
inline constexpr std::size_t turns_without_routes = 100;
/// The stronger one has a variable for nearly every pair of steps.
inline constexpr std::size_t most_steps_to_strengthen = 500;
inline constexpr std::size_t most_implied_clauses = 600'000;
/// A clique of two pairs is no more than a core that the solver finds at once.
inline constexpr std::size_t smallest_clique = 3;
/// Finding the cliques among the steps that may be unordered with one is quadratic in their number.
/// Where there are more, cliques are rare.
inline constexpr std::size_t most_companions = 120;
}  // namespace orderings_search

/// Budgets are in units of `Contexts::effort`, each a few nanoseconds.
namespace context_search {
/// Each move of a walk runs or compiles the whole plan, so a longer plan gets too few to gain.
inline constexpr std::size_t most_steps = 1000;
/// Past this, the graph of all valid sequences is seldom small enough, and MLD does not try for it.
inline constexpr std::size_t most_steps_for_mld = 16;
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
/// However cheap the steps, each new state costs time and memory. This is every prefix of eight.
inline constexpr std::size_t most_graph_attempts = 120'000;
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
}  // namespace context_search

/// See by_parts.h.
namespace parts {
/// Each level of parts within parts costs a pass over the plan.
inline constexpr std::size_t most_depth = 8;
/// Most pieces are proved within the first turns. A piece starts afresh in each pass, and loses a
/// third of its time to that if the turns grow fourfold.
inline constexpr std::size_t first_turns = 8;
inline constexpr std::size_t more_turns_a_pass = 4;
inline constexpr std::size_t most_turns = 1'000'000'000;
}  // namespace parts

namespace definite_order {
/// Ordering many steps before many others takes an arc for each pair. Past this number, checking
/// and writing them would overrun any usual limit.
inline constexpr std::size_t most_arcs = 300'000;
/// Unless they are no more than this many times the arcs that validity needs anyway.
inline constexpr std::size_t most_arcs_a_causal_arc = 2;
}  // namespace definite_order

namespace mutexes {
/// The relation is a square matrix of bits: 50 MB at this size.
inline constexpr std::size_t most_literals = 20'000;
/// The same for live_pairs.h, which takes many passes: about a tenth of a second at this size.
inline constexpr std::size_t most_live_facts = 4000;
}  // namespace mutexes

namespace clique_search {
/// A random move, which leaves a local optimum.
inline constexpr std::size_t random_move_one_in = 200;
/// For how many moves a dropped node stays out: the least, and the random range above it.
inline constexpr std::size_t least_tenure = 3;
inline constexpr std::size_t tenure_range = 10;
/// Enough moves to fill a clique and exchange its members, with a cap for large plans.
inline constexpr std::size_t moves_a_step = 6;
inline constexpr std::size_t most_extra_moves = 600;
}  // namespace clique_search

namespace makespan_bound {
/// Cliques raise heads and tails, and those pick out better cliques, so the two take turns.
inline constexpr int rounds = 4;
inline constexpr int rounds_before_deep_propagation = 2;
inline constexpr int cliques_a_round = 8;
inline constexpr std::size_t slices_a_round = 2;
/// Each kept clique costs a pass for every step.
inline constexpr std::size_t most_cliques = 12;
/// A clique that shares more than this with a better one says little more.
inline constexpr std::size_t most_shared_tenths = 9;
/// A clique is sought among steps whose head or tail is at least the least of a few random ones, or
/// among all.
inline constexpr std::size_t all_steps_one_in = 3;
inline constexpr std::size_t most_threshold_samples = 12;
inline constexpr int most_propagation_passes = 12;
}  // namespace makespan_bound

/// See gap_closing.h.
namespace gap_closing {
/// Local search gets more slices with each turn of the solver, since a proof that has not come soon
/// may never.
inline constexpr std::size_t more_slices_a_turn = 2;
inline constexpr std::size_t most_slices_a_turn = 40;
/// A refutation within fewer turns than this doubles the stride, and a slower one halves it.
inline constexpr std::size_t quick_turns = 3;
/// A probe that is still open after this many is dropped, and the stride divided.
inline constexpr std::size_t most_turns = 10;
inline constexpr std::int64_t retreat_divisor = 4;
}  // namespace gap_closing

namespace ordering_encoding {
/// It has a variable for each pair of conflicting steps.
inline constexpr std::size_t most_steps = 600;
inline constexpr int conflicts_a_model = 500;
/// Steps in the models that one turn checks.
inline constexpr std::size_t checked_steps_a_turn = 2000;
}  // namespace ordering_encoding

/// See flow/. An *effort* is a multiplication, or what takes as long.
namespace flow {
/// What a pattern's entry is taken to cost besides its states, in doublings of their number.
inline constexpr double doublings_an_entry = 0.1;
/// A condition counts for this much if only a guarded entry checks it, or already does.
inline constexpr double guarded_weight = 0.5;
/// An entry that multiplies the states by more is passed over.
inline constexpr double most_doublings = 2;
/// A slot costs 1 and up to this much at random, or the simplex method would stall on ties.
inline constexpr double cost_noise = 1e-4;
/// How many sets of prices rate each node. When they age, each loses one of its uses in so many.
inline constexpr std::size_t pool_size = 48;
inline constexpr std::size_t uses_divisor = 4;
inline constexpr std::size_t effort_a_slot = 40;
}  // namespace flow

/// See flow/sharpening.h.
namespace sharpening {
/// It starts from a pattern of so many states, which has the literals that most steps need, and
/// little else.
inline constexpr std::size_t first_states = 130;
/// It solves the flow bound for each pattern, which takes a second or more for larger ones.
inline constexpr std::size_t most_states = 600;
/// A literal is in a guard's group if one in so many of the guard's consumers deals with it.
inline constexpr std::size_t tied_one_in = 3;
/// A group that multiplies the states by more is passed over.
inline constexpr double most_growth = 2;
inline constexpr double most_growth_by_new_guard = 1.5;
}  // namespace sharpening

/// See flow/agents.h.
namespace agents {
/// A smaller clique leaves SAT little to do, and a larger one seldom has few enough routes.
inline constexpr std::size_t fewest_steps = 8;
inline constexpr std::size_t most_steps = 300;
inline constexpr std::size_t clique_moves_a_step = 10;
/// The projection is solved at every node, so it has to be small.
inline constexpr std::size_t projected_states = 50;
inline constexpr std::size_t nodes_between_agings = 256;
/// About 20 ms.
inline constexpr std::size_t nodes_a_turn = 5000;
/// For all unfinished agents together, counting this much for a node besides its facts.
inline constexpr std::size_t most_bytes = 200'000'000;
inline constexpr std::size_t bytes_a_node = 32;
/// For all finished agents together. Each search of them holds several copies.
inline constexpr std::size_t most_edges = 1'000'000;
/// The turns that MaxSAT for the fewest orderings waits for all the agents, and one more for each
/// so many pairs between the bounds if their routes can be searched.
inline constexpr std::size_t turns_for_orderings = 60;
inline constexpr std::size_t open_pairs_a_turn = 3;
/// The most agents for orderings/route_search.h, which has a count for each in every node.
inline constexpr std::size_t most_for_orderings = 16;
/// For that and makespan/agent_search.h: edges that one turn goes over.
inline constexpr std::size_t edges_a_turn = 1'000'000;
}  // namespace agents

/// The second prover of a portfolio; see portfolio.h.
namespace side_prover {
/// On a larger plan, local search needs all its time.
inline constexpr std::size_t most_steps = 600;
/// Most plans are proved before it has started.
inline constexpr std::size_t slices_before = 60;
inline constexpr std::size_t slices_a_turn = 3;
}  // namespace side_prover

/// See makespan/slot_search.h.
namespace slot_search {
/// More make a node slow, and large.
inline constexpr std::size_t most_kinds = 200;
inline constexpr std::size_t most_literals = 1000;
/// With more, many steps can overlap, and the flow bound is both slow and weak.
inline constexpr std::size_t most_slots_a_state = 40;
/// Each state is a row of a dense matrix. Each pass may have twice as many as the last, up to the
/// second number, past which the bound seldom gains.
inline constexpr std::size_t first_states = 200;
inline constexpr std::size_t most_states = 800;
/// Many narrow passes find more than a few wide ones, so each is wider by only one part in this
/// many.
inline constexpr std::size_t first_width = 100;
inline constexpr std::size_t width_growth_divisor = 4;
/// Wider ones are there for the proof, and grow by this factor. The widest takes hundreds of
/// megabytes.
inline constexpr std::size_t widest_narrow_pass = 1500;
inline constexpr std::size_t wide_growth = 4;
inline constexpr std::size_t most_width = 125'000;
/// A layer has this many times its width while it is rated, since dead ends are still to go.
inline constexpr std::size_t rated_widths = 3;
/// While it is made, it is cut down to that whenever it has this many.
inline constexpr std::size_t most_widths = 6;
/// How much of a kind's urgency outlasts a pass, and how many of the last nodes raise it.
inline constexpr double urgency_kept = 0.9;
inline constexpr std::size_t blamed_nodes = 50;
/// A layer asks for prices for the best of this many random nodes, until so many have been no
/// better than the pool's by one part of a slot in so many.
inline constexpr std::size_t nodes_a_sample = 4;
inline constexpr std::size_t most_vain_prices = 3;
inline constexpr std::int64_t least_gain_divisor = 8;
inline constexpr std::int64_t effort_a_turn = 20'000'000;
}  // namespace slot_search

namespace simplex {
/// Smaller numbers are rounding errors.
inline constexpr double zero = 1e-10;
inline constexpr double least_violation = 1e-6;
inline constexpr double least_pivot = 1e-6;
/// Prices that show that there is no solution pass the cutoff by this much, so that they still do
/// for a target that is somewhat different.
inline constexpr double ray_margin = 200;
/// A call that takes more is going round in circles.
inline constexpr std::size_t most_pivots_a_row = 20;
}  // namespace simplex

namespace max_sat {
inline constexpr int conflicts_a_turn = 2000;
/// Smaller cores give smaller sums, but are worth only a little effort.
inline constexpr int conflicts_to_shrink = 20;
/// A literal that is needed would otherwise cost a whole model.
inline constexpr int decisions_to_shrink = 30;
inline constexpr std::size_t most_shrink_attempts = 8;
/// A sum is encoded up to this multiple of the count that is needed, so that it is seldom encoded
/// again.
inline constexpr std::size_t sum_headroom = 4;
}  // namespace max_sat

namespace sat {
/// More would make memory, and the time to stop, too large.
inline constexpr std::size_t most_clauses = 3'000'000;
/// Past this size CaDiCaL can take tenths of a second to notice a terminator, or to free its
/// clauses.
inline constexpr std::size_t clauses_slow_to_stop = 100'000;
inline constexpr int milliseconds_between_stop_checks = 5;
/// A long clause counts once more for each of this many literals.
inline constexpr std::size_t literals_a_clause = 8;
/// At-most-one is stated pairwise within groups of this size, which needs the fewest clauses.
inline constexpr std::size_t pairwise_group = 4;
}  // namespace sat

namespace block_search {
/// In literals and words looked at: about a third of a second.
inline constexpr std::uint64_t work_budget = 140'000'000;
/// What other work is charged in those units, by its rough cost.
namespace work {
inline constexpr std::uint64_t call = 50;
inline constexpr std::uint64_t moved_unit = 10;
inline constexpr std::uint64_t recorded_step = 100;
inline constexpr std::uint64_t linked_literal = 3;
inline constexpr std::uint64_t cleared_literal = 2;
inline constexpr std::uint64_t sorted_literal = 8;
inline constexpr std::uint64_t binary_search = 2;
inline constexpr std::uint64_t unit_between_blocks = 8;
inline constexpr std::uint64_t unit_in_hull = 4;
/// These are cheaper than one unit.
inline constexpr std::uint64_t order_tests_a_unit = 8;
inline constexpr std::uint64_t merged_words_a_unit = 2;
}  // namespace work
/// Starts in a row that gain nothing.
inline constexpr int most_idle_starts = 100;
/// An uphill move is a grouping that adds ordered pairs; it can open the way for one that saves
/// more.
inline constexpr std::size_t no_uphill_start_one_in = 3;
inline constexpr std::size_t units_an_uphill_move = 4;
inline constexpr std::size_t uphill_move_one_in = 4;
/// It may add one in this many ordered pairs.
inline constexpr std::uint64_t uphill_pairs_divisor = 6;
/// Times that two blocks may grow before the attempt to separate them ends.
inline constexpr int most_growth_rounds = 24;
/// Slices of search for a schedule that is no longer than PRF's.
inline constexpr int most_scheduling_slices = 10;
}  // namespace block_search

namespace pruning {
/// On a longer plan the greedy pass alone could take all the time, so MaxSAT goes first.
inline constexpr std::size_t most_steps_greedy_first = 2000;
inline constexpr std::size_t most_state_bytes = std::size_t{400} << 20U;
}  // namespace pruning

namespace knight_conditions {
/// In list entries, of which a condition costs its knights and an overhead.
inline constexpr std::size_t most_entries = 5'000'000;
inline constexpr std::size_t entries_a_condition = 8;
}  // namespace knight_conditions

/// The look for a better order after a plain deordering.
namespace quick_try {
/// Of the deordering's makespan. On real plans, about one in six can be reordered to less.
inline constexpr double most_share = 0.85;
/// Past these, the try would be noticed.
inline constexpr std::size_t most_steps_to_search = 1'000;
inline constexpr std::size_t most_steps = 20'000;
}  // namespace quick_try

}  // namespace loosen::tuning
