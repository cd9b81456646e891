// The part of LoadedPlan that leaves steps out. What remains is written down again and ground afresh, because its
// conditions may now hold for other reasons.
#include "loosen/core/block_tree.h"
#include "loosen/grounding/loaded_plan.h"
#include "loosen/grounding/pddl_simulation.h"

namespace loosen::grounding {

Trace LoadedPlan::trace() const {
  if (temporal_) return temporal_->trace;
  Trace events;
  for (const StepId step : linearise(plan_)) events.push_back({start_of(step)});
  return events;
}

std::unique_ptr<Simulation> LoadedPlan::simulation() const {
  // The input was accepted with durations this far off, and must run with the same ones.
  constexpr Time widest_rounding = 5001;
  if (temporal_) return temporal_->simulate(std::max(widest_rounding, temporal_->task->epsilon + 1));
  return make_simulation(*ground_, {}, 0);
}

parser::PlanSyntax LoadedPlan::written_without(const std::vector<bool>& kept, const Order& order) const {
  parser::PlanSyntax rest{.file = written().file,
                          .format = written().format,
                          .shape = parser::PlanShape::ordered,
                          .epsilon = written().epsilon,
                          .temporal = temporal_.has_value()};
  std::vector<std::size_t> renumbered(kept.size());
  for (std::size_t step = 0; step < kept.size(); ++step) {
    if (!kept[step]) continue;
    renumbered[step] = rest.steps.size();
    parser::PlanStep& copy = rest.steps.emplace_back(written().steps[step]);
    if (!temporal_) continue;
    copy.start = to_units(starts_[step]);
    copy.duration = to_units(temporal_->task->steps[step].duration);
  }
  for (const auto& [one, other] : written().non_concurrent) {
    if (kept[one] && kept[other]) rest.non_concurrent.emplace_back(renumbered[one], renumbered[other]);
  }
  // By step: the last kept steps at or before it.
  std::vector<std::vector<std::size_t>> nearest(kept.size());
  for (const StepId step : order.linearisation()) {
    for (const StepId before : order.predecessors(step))
      nearest[step].insert(nearest[step].end(), nearest[before].begin(), nearest[before].end());
    sort_unique(nearest[step]);
    if (!kept[step]) continue;
    for (const std::size_t before : nearest[step]) rest.orderings.push_back({before, renumbered[step]});
    nearest[step] = {renumbered[step]};
  }
  return rest;
}

LoadedPlan LoadedPlan::pruned(const std::vector<bool>& kept, bool proved) const {
  const auto reload = [&]() -> LoadedPlan {
    if (std::count(kept.begin(), kept.end(), false) == 0) return {syntax_, written(), options_};
    if (temporal_) return {syntax_, written_without(kept, Order()), options_};
    // The order as written stays if it is still valid; only one linearisation of it is sure to be.
    try {
      return {syntax_, written_without(kept, plan_.order), options_};
    } catch (const InvalidPlan&) {
      return {syntax_, written_without(kept, Order::total(linearise(plan_))), options_};
    }
  };
  LoadedPlan rest = reload();
  rest.warnings_ = warnings_;
  rest.input_ = input_;
  rest.pruning_proved_ = proved;
  rest.removed_ = removed_;
  const Task& task = temporal_ ? *temporal_->task : *plan_.task;
  for (const StepId id : task.step_ids()) {
    const Step& step = task.steps[id];
    if (!kept[id])
      rest.removed_.push_back(
          {.number = step.number, .action = step.action, .duration = step.duration, .cost = step.cost});
  }
  return rest;
}

}  // namespace loosen::grounding
