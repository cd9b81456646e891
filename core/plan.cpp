#include "core/plan.h"

namespace loosen {
namespace {

std::shared_ptr<const Task> finished(Task task) {
  task.normalise();
  task.check();
  return std::make_shared<const Task>(std::move(task));
}

}  // namespace

void ParallelPlan::check() const {
  if (!task) throw InvalidTask("the plan has no task");
  task->check();
  if (order.size() != task->size())
    throw InvalidTask("the order and the task differ in their number of steps");
  for (const Block& block : blocks) {
    for (const StepId step : block) {
      if (step >= task->size())
        throw InvalidTask("a block names a step that the task does not have");
    }
  }
}

ParallelPlan sequential_plan(Task task) {
  const std::size_t size = task.size();
  return {finished(std::move(task)), Order::total(size), {}};
}

ParallelPlan partial_order_plan(Task task, const std::vector<Arc>& arcs) {
  const std::size_t size = task.size();
  for (const Arc arc : arcs) {
    if (arc.before >= size || arc.after >= size)
      throw InvalidTask("an arc names a step that the task does not have");
  }
  return {finished(std::move(task)), Order(size, arcs), {}};
}

}  // namespace loosen
