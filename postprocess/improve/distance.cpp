#include "postprocess/improve/distance.h"

#include <map>

namespace loosen::improving {

Distance::Distance(const Table& table, const operators::OldPlan& old_plan)
    : of_empty_plan_(first_old),
      unknown_steps_(static_cast<int>(old_plan.size - old_plan.calls.size())) {
  std::map<operators::Call, std::uint32_t> numbers;
  for (const operators::Call& call : old_plan.calls) {
    const auto [known, is_new] = numbers.try_emplace(call, of_empty_plan_.size());
    if (is_new) of_empty_plan_.push_back(0);
    --of_empty_plan_[known->second];
  }
  operators_.resize(of_empty_plan_.size());
  for (const OperatorId id : Ids<OperatorId>(table.operators.size())) {
    const Operator& op = table[id];
    const bool is_step = op.part == operators::Part::whole || op.part == operators::Part::start;
    const auto old = numbers.find(op.call);
    actions_.push_back(!is_step ? no_step : old == numbers.end() ? new_action : old->second);
    if (!operators_[actions_.back()]) operators_[actions_.back()] = id;
  }
}

Distance::Surplus Distance::surplus_of(const Sequence& plan) const {
  Surplus surplus = of_empty_plan_;
  for (const OperatorId op : plan) add(surplus, op, 1);
  return surplus;
}

int Distance::of(const Surplus& surplus) const {
  int distance = unknown_steps_;
  for (const int steps : surplus) distance += std::abs(steps);
  return distance;
}

std::vector<Position> Distance::surplus_steps(const Sequence& plan) const {
  const Surplus surplus = surplus_of(plan);
  std::vector<Position> steps;
  for (Position step = 0; step < plan.size(); ++step) {
    if (surplus[actions_[plan[step]]] > 0) steps.push_back(step);
  }
  return steps;
}

Sequence Distance::missing_from(const Sequence& plan) const {
  const Surplus surplus = surplus_of(plan);
  Sequence missing;
  for (std::size_t action = first_old; action < surplus.size(); ++action) {
    if (surplus[action] < 0 && operators_[action]) missing.push_back(*operators_[action]);
  }
  return missing;
}

}  // namespace loosen::improving
