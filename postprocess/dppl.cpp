#include "postprocess/dppl.h"

#include "core/block_tree.h"
#include "core/execution.h"

namespace loosen {

Schedule schedule_dppl(const ParallelPlan& plan) {
  plan.check();
  const Task& task = *plan.task;
  const std::vector<StepId> sequence = linearise(plan);
  Schedule listed = earliest_schedule(task, plan.order, sequence);
  Schedule unhindered(task.size());
  for (const StepId step : sequence) {
    unhindered[step] = task.steps[step].release;
    for (const StepId before : plan.order.predecessors(step)) {
      unhindered[step] = std::max(unhindered[step], unhindered[before] + task.span(before));
    }
  }
  if (unhindered == listed) return listed;
  const ParallelPlan eager{plan.task, Order::total(by_start(unhindered)), plan.blocks};
  Schedule other = earliest_schedule(task, plan.order, linearise(eager));
  const auto rating = [&](const Schedule& schedule) {
    return std::pair(lateness(task, schedule), makespan(task, schedule));
  };
  return rating(other) < rating(listed) ? other : listed;
}

}  // namespace loosen
