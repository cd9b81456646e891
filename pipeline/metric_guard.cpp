#include "pipeline/metric_guard.h"

#include "core/tolerances.h"
#include "loosen/invariant.h"

namespace loosen::pipeline {

namespace {

/// The input with another task.
grounding::InputPlan with_task(grounding::InputPlan input, Task task) {
  LOOSEN_ASSERT(task.size() == input.task().size());
  auto shared = std::make_shared<const Task>(std::move(task));
  if (auto* temporal = std::get_if<TemporalPlan>(&input.compiled)) {
    temporal->task = std::move(shared);
  } else {
    // The other forms of the plan have the old one.
    ParallelPlan plan = input.classical()->plan;
    plan.task = std::move(shared);
    input.compiled = grounding::ClassicalPlan{std::move(plan)};
  }
  return input;
}

}  // namespace

std::optional<Objective> objective_for(const Method& method, const grounding::InputPlan& input) {
  const bool means_metric = method.minimizes == Objective::cost && !has_own_cost(input);
  return means_metric ? Objective::metric : method.minimizes;
}

bool has_own_cost(const grounding::InputPlan& input) {
  return input.ground.model().total_cost || !input.history.metrics.metric_before;
}

bool reads_total_time(const grounding::InputPlan& input) {
  const grounding::Model& model = input.ground.model();
  return model.metric && model.reads(*model.metric, parser::Operation::total_time);
}

bool is_cost_the_metric(const grounding::InputPlan& input) {
  const grounding::Model& model = input.ground.model();
  if (!model.metric) return false;
  const grounding::QuantityNode& metric = model.quantities[*model.metric];
  return !model.total_cost ||
         (metric.operation == parser::Operation::fluent && metric.fluent == model.total_cost);
}

bool keeps_metric(const Method& method, const Options& options, const grounding::InputPlan& input) {
  if (!input.history.metrics.metric_before) return false;
  if (options.keep_metric || objective_for(method, input) == Objective::metric) return true;
  // A method that is not its command's default has been chosen for its objective.
  return !options.minimize && (!method.minimizes || method.is_default);
}

double metric_loss(const grounding::InputPlan& input) {
  return metric_loss(input.history.metrics.metric_before, input.ground.syntax().maximises);
}

bool is_greater_loss(double loss, double other) {
  return loss > other + tolerance::metric_rounding * std::abs(other);
}

grounding::InputPlan with_end_held(grounding::InputPlan input) {
  Task task = input.task();
  if (task.size() == 0) return input;
  LOOSEN_ASSERT(input.starts.size() == task.size());
  const auto end = [&](StepId step) { return input.starts[step] + task.steps[step].duration; };
  const StepId last = std::ranges::max(first_ids<StepId>(task.size()), {}, end);
  task.steps[last].release = std::max(task.steps[last].release, input.starts[last]);
  return with_task(std::move(input), std::move(task));
}

bool may_lower_epsilon(const grounding::InputPlan& input) {
  return input.temporal() != nullptr && !input.rules->problem.options.epsilon &&
         input.task().epsilon == tolerance::epsilon_for_plain_val;
}

grounding::InputPlan with_less_epsilon(grounding::InputPlan input) {
  LOOSEN_ASSERT(may_lower_epsilon(input));
  Task task = input.task();
  task.epsilon = tolerance::tight_epsilon_for_plain_val;
  return with_task(std::move(input), std::move(task));
}

}  // namespace loosen::pipeline
