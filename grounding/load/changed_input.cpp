#include "grounding/load/changed_input.h"

#include "grounding/load/loading.h"
#include "grounding/load/step_matching.h"

namespace loosen::grounding {

InputPlan changed_input(const InputPlan& input, const ActionPlan& plan, const Schedule& starts,
                        bool keeps_schemas) {
  History history = input.history;
  const std::vector<GroundStep> in_turn =
      numbered_steps(input, plan.actions, keeps_schemas, history);
  std::vector<StepId> by_number = first_ids<StepId>(in_turn.size());
  stable_sort_by(by_number, [&](StepId step) { return in_turn[step].number; });
  std::vector<GroundStep> steps;
  std::vector<Timing> timings;
  Schedule sorted_starts;
  std::vector<StepId> sequence(in_turn.size());
  for (const StepId step : by_number) {
    sequence[step] = StepId(steps.size());
    steps.push_back(in_turn[step]);
    sorted_starts.push_back(starts[step]);
    if (plan.is_temporal) timings.push_back({starts[step], plan.durations[step]});
  }

  InputPlan changed{.ground = input.ground.with_steps(std::move(steps)),
                    .rules = input.rules,
                    .starts = std::move(sorted_starts)};
  if (plan.is_temporal) {
    compile_temporal(run_timed(changed.ground, timings), changed);
  } else {
    const Order order = Order::total(sequence);
    compile_classical(check_order(changed.ground, order, {}, input.rules->epsilon), {}, changed);
  }
  changed.history = std::move(history);
  return changed;
}

}  // namespace loosen::grounding
