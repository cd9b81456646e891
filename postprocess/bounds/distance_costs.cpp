#include "postprocess/bounds/distance_costs.h"

#include <map>

namespace loosen::bounds {

void charge_for_distance(relaxed::Task& task, const operators::OldPlan& old_plan) {
  std::map<operators::Call, std::size_t> counts;
  for (const operators::Call& call : old_plan.calls) ++counts[call];
  std::size_t lost_steps = old_plan.size;
  for (std::size_t index = task.operators.size(); index-- > 0;) {
    const std::optional<operators::Call>& call = task.operators[index].call;
    const auto count = call ? counts.find(*call) : counts.end();
    if (count == counts.end()) continue;
    lost_steps -= count->second;
    for (std::size_t step = 0; step < count->second; ++step) {
      // As the latest atom, it keeps the lists sorted.
      const Atom settled(task.atom_count());
      task.initial.push_back(false);
      task.goal.push_back(positive(settled));
      relaxed::Operator copy = task.operators[index];
      copy.cost = 0;
      relaxed::Operator giving_up{.cost = time_unit};
      for (relaxed::Operator* op : {&copy, &giving_up}) {
        if (step > 0) op->needs.push_back(positive(Atom(settled - 1)));
        op->needs.push_back(negative(settled));
        op->effects.push_back(positive(settled));
        task.operators.push_back(std::move(*op));
      }
    }
  }
  task.offset += static_cast<std::int64_t>(lost_steps) * time_unit;
}

}  // namespace loosen::bounds
