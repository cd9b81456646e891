#include "postprocess/reorder_makespan.h"

#include "core/execution.h"
#include "postprocess/baselines.h"
#include "postprocess/makespan/deordering.h"
#include "postprocess/schedule.h"
#include "postprocess/search/tuning.h"
#include "postprocess/search/turn_limit.h"

namespace loosen {
namespace {

/// The search for a deordering starts by ordering these pairs, and cannot be stopped meanwhile.
std::size_t threat_consumer_pairs(const Task& task) {
  std::vector<std::size_t> threats(task.literal_count());
  for (const Step& step : task.steps) {
    for (const Literal literal : step.threatens) ++threats[literal];
  }
  std::size_t pairs = 0;
  for (const Step& step : task.steps) {
    for (const Literal literal : step.consumes) pairs += threats[literal];
  }
  return pairs;
}

/// A deordering has few choices, so the best is found far sooner than any as short by reordering.
std::vector<StepId> first_sequence(const ParallelPlan& plan, const SearchOptions& options) {
  namespace tuned = tuning::first_deordering;
  const Task& task = *plan.task;
  const std::vector<StepId> start = shortest_baseline(plan, std::nullopt, options);
  if (task.size() > tuned::most_steps || threat_consumer_pairs(task) > tuned::most_pairs)
    return start;
  if (!is_on(search::Technique::deordering_first, options)) return start;
  search::Turn turn(search::Technique::deordering_first, options);
  turn.set_auxiliary(true);
  const SearchOptions share = options.share(tuning::time_share::first_attempt);
  // Its progress is not shown, since its bound holds for deorderings only.
  search::TurnLimit limit(share, tuned::turns);
  limit.options().threads = 1;
  const Order input = sequencing::order_to_keep(plan);
  // On a partial order, the best baseline need not be a deordering.
  const std::vector<StepId> kept = input.is_total() ? start : shortest_baseline(plan, input, share);
  const std::vector<StepId> deordered =
      sequencing::shortest_deordering(task, input, kept, limit.options()).sequence;
  turn.set_auxiliary(false);
  const auto comparison =
      sequencing::rating_of(task, deordered) <=> sequencing::rating_of(task, start);
  if (std::is_lt(comparison)) search::Turn::count_gain();
  return std::is_gt(comparison) ? start : deordered;
}

}  // namespace

Solution reorder_makespan(const ParallelPlan& plan, const SearchOptions& options) {
  plan.check();
  const Task& task = *plan.task;
  const sequencing::Answer answer =
      sequencing::shortest_sequence(task, first_sequence(plan, options), options);
  const Order order = sequencing::order_of(task, answer.sequence);
  Solution solution{plan.with(order), earliest_schedule(task, order, answer.sequence),
                    answer.optimality};
  if (!answer.feasible) fail_deadlines(solution, answer.optimality.proved, "any valid order");
  return solution;
}

}  // namespace loosen
