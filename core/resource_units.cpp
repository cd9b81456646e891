#include "core/resource_units.h"

#include "core/execution.h"

namespace loosen {
namespace {

struct ResourceUnit {
  Atom atom;
  StepId last_holder;
};

/// The unit that adds the least to the order, or null if a new one should be opened.
ResourceUnit* choose_unit(const Solution& solution, std::vector<ResourceUnit>& units,
                          std::size_t capacity, StepId step) {
  for (ResourceUnit& unit : units) {
    if (solution.plan.order.before(unit.last_holder, step)) return &unit;
  }
  if (units.size() < capacity) return nullptr;
  const auto free_at = [&](const ResourceUnit& unit) {
    return solution.schedule[unit.last_holder] + solution.plan.task->span(unit.last_holder);
  };
  return &*std::ranges::min_element(units, {}, free_at);
}

}  // namespace

Task with_resource_units(const Solution& solution) {
  const Task& original = *solution.plan.task;
  Task task = original;
  std::vector<std::vector<ResourceUnit>> units(task.resources.size());
  for (const StepId id : by_start(solution.schedule)) {
    Step& step = task.steps[id];
    for (const std::uint32_t index : original.steps[id].resources) {
      const Resource& resource = original.resources[index];
      ResourceUnit* unit = choose_unit(solution, units[index], resource.capacity, id);
      if (unit == nullptr)
        unit = &units[index].emplace_back(
            ResourceUnit{task.add_atom(resource.name, false, AtomKind::unit)});
      unit->last_holder = id;
      step.accesses.push_back({unit->atom, Mode::exclusive});
    }
    step.resources.clear();
    merge_accesses(step.accesses);
  }
  return task;
}

}  // namespace loosen
