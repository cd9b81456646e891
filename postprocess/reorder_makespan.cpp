#include "postprocess/reorder_makespan.h"

#include "core/execution.h"
#include "postprocess/baselines.h"
#include "postprocess/makespan/sequencing.h"
#include "postprocess/schedule.h"

namespace loosen {

Solution reorder_makespan(const ParallelPlan& plan, const SearchOptions& options) {
  plan.check();
  const Task& task = *plan.task;
  const sequencing::Answer answer =
      sequencing::shortest_sequence(task, shortest_baseline(plan, std::nullopt, options), options);
  const Order order = sequencing::order_of(task, answer.sequence);
  Solution solution{plan.with(order), earliest_schedule(task, order, answer.sequence),
                    answer.optimality};
  if (!answer.feasible) fail_deadlines(solution, answer.optimality.proved, "any valid order");
  return solution;
}

}  // namespace loosen
