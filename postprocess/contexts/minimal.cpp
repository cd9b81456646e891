#include "loosen/postprocess/contexts/minimal.h"

#include "loosen/postprocess/mld.h"
#include "loosen/postprocess/schedule.h"

namespace loosen::contexts {

Solution minimal_in_all_contexts(Solution solution, const Contexts& contexts,
                                 const SearchOptions& options) {
  std::optional<ParallelPlan> loosest;
  const auto is_valid_order = [&](const Order& order) {
    std::shared_ptr<const Task> task = contexts.admitting(order);
    if (task) loosest = ParallelPlan{task, order};
    return task != nullptr;
  };
  static_cast<void>(deorder_mld(solution.plan.order, is_valid_order));
  try {
    return loosest ? feasible_schedule(*loosest, options) : solution;
  } catch (const NoSchedule&) {
    return solution;
  }
}

}  // namespace loosen::contexts
