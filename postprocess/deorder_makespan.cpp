#include "postprocess/deorder_makespan.h"

#include "core/execution.h"
#include "postprocess/baselines.h"
#include "postprocess/causal_links.h"
#include "postprocess/makespan/deordering.h"
#include "postprocess/schedule.h"

namespace loosen {

Solution deorder_makespan(const ParallelPlan& plan, const SearchOptions& options) {
  plan.check();
  const Task& task = *plan.task;
  const Order input = sequencing::order_to_keep(plan);
  const sequencing::Answer answer = sequencing::shortest_deordering(
      task, input, shortest_baseline(plan, input, options), options);

  Order order = sequencing::order_of(task, answer.sequence);
  if (!input.contains(order)) {
    const std::vector<std::uint32_t> position = positions_in(answer.sequence);
    order = link_within(task, answer.sequence, [&](StepId one, StepId other) {
      return position[one] < position[other] && input.before(one, other);
    });
  }
  Solution solution{plan.with(order), earliest_schedule(task, order, answer.sequence),
                    answer.optimality};
  // A bound for one linearisation of the blocks says nothing of the others.
  if (!plan.blocks.empty()) solution.optimality = Optimality{Objective::makespan};
  if (!answer.feasible) fail_deadlines(solution, solution.optimality->proved, "any deordering");
  return solution;
}

}  // namespace loosen
