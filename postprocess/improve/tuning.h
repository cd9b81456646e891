#pragma once

#include <array>
#include <cstdint>

#include "postprocess/search/tuning.h"

/// The values that steer `improve`. None of them bears on validity. *Work* is `Simulator::work`, of
/// which a core does very roughly 10^8 a second.
namespace loosen::tuning::improve {

/// Shares of the time that is left at each stage.
inline constexpr double first_reordering_share = 0.12;
/// Reordering gets that share again after each in which it has gained this much.
inline constexpr double least_reordering_gain = 0.08;
/// Its share where the order hardly bears on the objective.
inline constexpr double scheduling_share = 0.03;
inline constexpr double search_share = 0.92;
inline constexpr double grounding_share = 0.2;
/// Of a search for a metric without `total-time`: what goes to the makespan, among its ties.
inline constexpr double ties_share = 0.15;
/// What the prover gets of the time that the search leaves, if reordering wants that too.
inline constexpr double late_proving_share = 0.2;
/// Another table takes the place of an anchored one, or of a subtask, after this share of the whole
/// search without a gain.
inline constexpr double anchored_patience = 0.1;
inline constexpr double subtask_patience = 0.04;
/// For each subtask of a task that is too large to ground whole, as a share of the whole search.
inline constexpr double subtask_share = 0.12;
/// Its table is this many times smaller than the largest.
inline constexpr std::size_t subtask_divisor = 4;
/// A subtask shrinks by the first factor if it does not fit, and grows by the second if it takes
/// less than the share of its table.
inline constexpr double subtask_shrinking = 2.5;
inline constexpr double subtask_growth = 1.5;
inline constexpr double small_subtask_share = 0.15;
inline constexpr double fewest_subtask_steps = 3;
/// Where most vehicles are idle, all but one subtask in so many just leave those out.
inline constexpr std::size_t few_objects_one_in = 4;
/// Those have a table that is this many times smaller than the largest, and aim to fill this much.
inline constexpr std::size_t fleet_divisor = 2;
inline constexpr double fleet_filling = 0.8;
/// A longer plan first gets a table of just its own actions.
inline constexpr std::size_t most_steps_to_ground_around = 5000;
/// For each object of a kind in a subtask's steps, it gets up to this many others.
inline constexpr double most_spare_objects = 1;
/// While the input's order may still improve, the subtasks must gain so much in this share of their
/// time. Otherwise reordering gets the rest.
inline constexpr double least_early_gain = 0.1;
inline constexpr double early_share = 0.4;
/// Where the anchored task does not fit, most subtasks are anchored.
inline constexpr std::size_t unanchored_one_in = 4;
inline constexpr std::size_t idle_rounds_before_whole = 2;
/// The search ends after this many subtasks in a row without a gain.
inline constexpr std::size_t most_idle_subtasks = 20;

/// A table of this size takes about 400 MB while it is built.
inline constexpr std::size_t most_operators = 250'000;
/// A larger table is anchored, if it can be.
inline constexpr std::size_t most_unanchored = 120'000;
/// For the shortest paths, over all threads.
inline constexpr std::size_t road_bytes = std::size_t{256} << 20U;
/// For the states of the searches, over all threads. A vector that grows may double it.
inline constexpr std::size_t state_bytes = std::size_t{192} << 20U;
/// Each thread has marks and lists for all rules and facts, so a large table gets fewer threads.
inline constexpr std::size_t most_rules_of_all_threads = 4'000'000;
/// Counting ordered pairs takes a bit for each.
inline constexpr std::size_t most_steps_for_orderings = 5000;
inline constexpr std::size_t most_steps_to_eliminate_everywhere = 150;
/// Some earlier best plans are kept, in case the full rules reject one.
inline constexpr std::size_t kept_plans = 32;

/// The search ends after this much work without a gain: the factor, times the square of the
/// steps, times this power of the operators. It waits at least some times as long as the last gain
/// took.
inline constexpr double stagnation_factor = 1500;
inline constexpr double stagnation_power = 0.75;
inline constexpr double stagnation_after_gain = 3;
inline constexpr double least_stagnation = 2e5;

/// What the score of a plan adds to its makespan, so that it has a slope where that is flat: the
/// root mean square of the times at which goals are reached, and the mean time that an agent works.
inline constexpr double goal_time_weight = 0.5;
inline constexpr double busy_time_weight = 0.3;
/// What each step adds to the score, in mean prices.
inline constexpr double step_weight = 0.01;
/// Under the distance: what decides its ties adds less than one step to the score.
inline constexpr double tie_weight = 0.3;
/// A unit of lateness, or of cost above the limit, weighs this many units of the objective.
inline constexpr double violation_weight = 8;

/// Each episode of annealing cools from a temperature, in mean prices, to a share of it.
inline constexpr Octaves temperature{0, 4};
inline constexpr double final_temperature = 0.1;
/// Its length in work is the factor times the square of the steps, within the limits.
inline constexpr Octaves episode_factor{12, 3};
inline constexpr double shortest_episode = 1e5;
inline constexpr double longest_episode = 1e8;
/// After so many episodes without a gain, all but one in so many start from a plan that is made
/// from scratch.
inline constexpr std::size_t episodes_before_restart = 2;
inline constexpr std::size_t no_restart_one_in = 3;
/// Its search gets this much work, times the square of the steps.
inline constexpr double restart_work_factor = 3000;
/// That grows after each failure and shrinks after each success, up to a limit.
inline constexpr double restart_growth = 1.5;
inline constexpr double most_restart_effort = 6;
/// A greedy search finds long plans, which an allowance of steps rules out.
inline constexpr Octaves restart_heuristic_weight{3, 2.6};
inline constexpr Octaves allowance_heuristic_weight{1.2, 0.9};

/// The move that has paid best of late gets this many times the work of one that has not.
inline constexpr double best_move_share = 16;
/// In a long plan, trying the others is dearer.
inline constexpr double best_move_share_a_step = 0.1;
/// A gain that only makes up for an earlier loss counts this much.
inline constexpr double recovery_weight = 0.02;
inline constexpr std::uint64_t least_move_work = 50;
/// Gains are forgotten over this much of a move's own work.
inline constexpr double move_memory = 1e7;

/// The share of a move's size that it uses, and of the plan that a shift or a substitution spans.
inline constexpr Octaves size_share{0, 2};
inline constexpr Octaves reach{0, 6};

/// Searches that mend a plan. Most that succeed do so in a few expansions.
inline constexpr Octaves repair_expansions{6, 4};
inline constexpr Octaves repair_work{19, 6};
/// For all searches of one move.
inline constexpr std::uint64_t most_repair_work = 3'000'000;
/// On the way to a first plan, one search may have this part of the work.
inline constexpr std::uint64_t searches_in_first_plan = 8;
inline constexpr std::size_t searched_ways_one_in = 3;
inline constexpr std::size_t goal_expansion_factor = 4;
inline constexpr std::size_t most_failed_repairs = 2;
inline constexpr Octaves noise{0, 4};
/// In the choice of the nearest achiever, that is times so many mean prices.
inline constexpr double achiever_noise = 4;
inline constexpr Octaves waiting_weight{0, 3};
/// What is added to each price in a search, in mean prices, so that free steps are not endless.
inline constexpr Octaves step_price{0, 5};

/// Searches for a window. It may get dearer by one of these shares; a little below 0 means cheaper.
inline constexpr std::array additive_slacks{-1e-4, -1e-4, 1e-4, 0.1};
inline constexpr std::array other_slacks{-1e-4, 1e-4, 0.1, 0.4};
inline constexpr Octaves heuristic_weight{2.3, 2.3};
inline constexpr Octaves pruning_weight{0, 1};
inline constexpr std::size_t lookahead_one_in = 4;
/// It gets at most this much work, times the square of the plan's steps.
inline constexpr std::uint64_t window_work_factor = 10'000;

/// The search for harmless steps, where only arguments may change.
inline constexpr std::size_t padding_places = 4;
inline constexpr std::size_t walks_a_place = 8;
inline constexpr std::size_t paddings_a_place = 2;
inline constexpr std::size_t longest_padding = 8;
/// There, one move in so many starts from the plan without its redundant steps.
inline constexpr std::size_t unpadded_one_in = 4;

/// Every other episode leaves the padding until it has a best plan. Its score then has these
/// prices, in the evaluator's scale, for each step that a schema lacks and for each that it has too
/// many.
inline constexpr Octaves padding_price{0.5, 2.5};
inline constexpr double excess_price = 1;

/// In mean prices: what is added to a movement's length, and at random to the detour of an
/// insertion.
inline constexpr double least_road_length = 1e-3;
inline constexpr Octaves insertion_noise{2, 5};

/// On a large map, one insertion may ask for the shortest paths to thousands of places.
inline constexpr std::uint64_t most_insertion_work = 5'000'000;
inline constexpr std::size_t fewest_steps_to_catch_up = 150;
inline constexpr std::uint64_t most_retiming_work = 5'000'000;

/// A zoom's table has at most so many operators, each of which takes some work to set up. For each
/// object of the window it gets a share of another. Its search has some episodes.
inline constexpr std::size_t fewest_steps_to_zoom = 150;
inline constexpr std::size_t most_zoomed_operators = 10'000;
inline constexpr std::uint64_t work_to_project = 100;
inline constexpr Octaves zoom_spares{0, 4};
inline constexpr double zoom_episodes = 3;

/// Of an alignment: what an unmet literal weighs against a step of distance, the most by which one
/// weighs more than another, the noise that orders equal edits, and the width of a move.
inline constexpr Octaves flaw_weight{1, 1.6};
inline constexpr Octaves flaw_noise{2.5, 4};
inline constexpr Octaves edit_noise{0, 3};
inline constexpr Octaves realignment_width{4, 4};
/// In a search under the distance, a step of the old plan weighs this share of another.
inline constexpr Octaves old_step_share{0, 4};

/// Routes are searched unless the makespan makes up this share of the metric.
inline constexpr double most_time_share_for_routes = 0.9;
/// One annealing of a tour takes some work for each stop, up to a limit in all. That grows after
/// each without a gain, and starts over once it is so many times the stops.
inline constexpr double first_tour_effort = 2000;
inline constexpr double tour_effort_growth = 1.5;
inline constexpr double most_tour_effort = 1000;
inline constexpr double most_tour_work = 2e7;
/// It cools to 0 from this, in mean legs, and gives up after so many moves in a row that fail.
inline constexpr Octaves tour_temperature{-1, 4};
inline constexpr std::size_t most_failed_tours = 100;
/// Of ruin and recreate: the jobs that one move takes out, the noise in mean prices, and the
/// vehicles that each job tries beside its own.
inline constexpr Octaves ruined_jobs{3.5, 4};
inline constexpr Octaves recreation_noise{0, 6};
inline constexpr std::size_t other_vehicles = 2;
/// One such move in so many gives all its jobs to one vehicle. And of as many moves as the tour has
/// stops, so many take out all jobs, or all of one object.
inline constexpr std::size_t forced_one_in = 4;
inline constexpr std::size_t sweeps_a_tour = 2;
inline constexpr std::uint64_t most_recreation_work = 100'000'000;
/// In mean legs.
inline constexpr Octaves exchange_noise{1, 4};

}  // namespace loosen::tuning::improve
