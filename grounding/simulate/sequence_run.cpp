#include "grounding/simulate/sequence_run.h"

#include <cmath>

#include "grounding/explain/diagnosis.h"

namespace loosen::grounding {

Evaluator run_sequence(const GroundPlan& plan, std::span<const StepId> sequence,
                       const std::function<void(StepId, const Outcome&)>& visit) {
  Evaluator evaluator(plan);
  CheckedRun checked(plan, evaluator);
  Outcome outcome;
  for (const StepId step : sequence) {
    checked.require(step, parser::at_start);
    checked.prepare(step, parser::at_start, outcome);
    if (visit) visit(step, outcome);
    checked.commit(step, plan.snap(start_of(step)), outcome);
  }
  checked.require_goal();
  return evaluator;
}

std::optional<double> metric_value(const GroundPlan& plan, Evaluator& final_state, Time makespan) {
  if (!plan.model().metric) return std::nullopt;
  final_state.total_time = makespan;
  const double value = final_state.value(*plan.model().metric).to_double();
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

}  // namespace loosen::grounding
