#include "postprocess/contexts/minimal.h"

#include "core/execution.h"
#include "postprocess/mld.h"

namespace loosen::contexts {

Solution minimal_in_all_contexts(Solution solution, const Contexts& contexts,
                                 const SequenceGraph& graph, Time longest) {
  if (!graph.complete()) return solution;
  const Order start = solution.plan.order;
  const std::vector<StepId> sequence = by_start(solution.schedule);
  const auto try_order = [&](const Order& order) {
    // An order that the graph admits has no more states than it, which bounds the work of
    // compiling.
    const std::shared_ptr<const Task> task =
        graph.admits(order) ? contexts.admitting(order) : nullptr;
    if (!task) return false;
    Schedule schedule = earliest_schedule(*task, order, sequence);
    if (lateness(*task, schedule) > 0 || makespan(*task, schedule) > longest) return false;
    solution = {{task, order}, std::move(schedule)};
    return true;
  };
  static_cast<void>(deorder_mld(start, try_order));
  return solution;
}

}  // namespace loosen::contexts
