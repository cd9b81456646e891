#include "loosen/postprocess/reorder_makespan.h"

#include "loosen/core/block_tree.h"
#include "loosen/core/concurrency.h"
#include "loosen/core/execution.h"
#include "loosen/postprocess/makespan/deordering.h"
#include "loosen/postprocess/schedule.h"
#include "loosen/postprocess/search/tuning.h"
#include "loosen/postprocess/search/turn_limit.h"

namespace loosen {
namespace {

/// A deordering has few choices, so the best is found far sooner than any as short by reordering.
std::vector<StepId> first_sequence(const ParallelPlan& plan, const SearchOptions& options) {
  const Order input = plan.blocks.empty() ? plan.order : Order::total(linearise(plan));
  // Its progress is not shown, since its bound holds for deorderings only.
  search::TurnLimit limit(options, tuning::turns_for_a_deordering);
  limit.options().threads = 1;
  return sequencing::shortest_deordering(*plan.task, input, limit.options()).sequence;
}

}  // namespace

Solution reorder_makespan(const ParallelPlan& plan, const SearchOptions& options) {
  plan.check();
  const Task& task = *plan.task;
  const sequencing::Answer answer =
      sequencing::shortest_sequence(task, first_sequence(plan, options), options);
  const Order order = order_conflicts(task, answer.sequence);
  Solution solution{plan.with(order), earliest_schedule(task, order, answer.sequence),
                    answer.optimality};
  if (!answer.feasible) fail_deadlines(solution, answer.optimality.proved, "any valid order");
  return solution;
}

}  // namespace loosen
