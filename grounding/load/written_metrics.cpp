#include "grounding/load/written_metrics.h"

#include "core/block_tree.h"
#include "core/execution.h"
#include "grounding/explain/diagnosis.h"
#include "grounding/load/input_rules.h"
#include "grounding/load/world_state.h"
#include "grounding/simulate/sequence_run.h"

namespace loosen::grounding {
namespace {

/// True if the file's own starts and durations say how long the plan takes.
bool runs_as_written(const InputPlan& input) {
  const UserRules& rules = *input.rules;
  const parser::PlanSyntax& written = rules.written;
  if (!written.has_times() || !states_durations(written)) return false;
  if (rules.has_durations(LoadOptions::Durations::as_written)) return true;
  const auto keeps_duration = [](const parser::PlanStep& one, const Step& step) {
    return one.duration && to_time(*one.duration) == step.duration;
  };
  return written.is_stored() &&
         std::ranges::equal(written.steps, input.task().steps, keeps_duration);
}

WrittenExecution written_execution(const InputPlan& input) {
  const ParallelPlan& plan = input.classical()->plan;
  const Task& task = *plan.task;
  WrittenExecution execution{input.starts};
  execution.durations.reserve(task.size());
  for (const Step& step : task.steps) {
    execution.durations.push_back(step.duration);
    if (step.release > 0) execution.is_rescheduled = true;
  }
  if (!input.rules->written.has_times()) return execution;
  if (!runs_as_written(input))
    execution.starts = earliest_schedule(task, plan.order, linearise(plan));
  execution.is_rescheduled = makespan(task, input.starts) != makespan(task, execution.starts);
  return execution;
}

/// Nothing where VAL counts the steps instead: if they have a time and take none, and the domain
/// has no durative action.
std::optional<Time> total_time_of(const InputPlan& input) {
  const UserRules& rules = *input.rules;
  const bool takes_no_time = rules.has_durations(LoadOptions::Durations::as_written) &&
                             rules.written.has_times() && !states_durations(rules.written);
  if (!takes_no_time) return input.history.metrics.makespan;
  if (!input.ground.task().lifted().has_durative_actions()) return std::nullopt;
  return std::ranges::max(input.starts);
}

}  // namespace

std::uint64_t pairs_in_sequence(const Schedule& starts, const std::vector<Time>& durations) {
  std::vector<Time> ends;
  for (std::size_t step = 0; step < starts.size(); ++step)
    ends.push_back(starts[step] + std::max<Time>(durations[step], 1));
  std::sort(ends.begin(), ends.end());
  std::uint64_t pairs = 0;
  for (const Time start : starts)
    pairs += std::upper_bound(ends.begin(), ends.end(), start) - ends.begin();
  return pairs;
}

void measure_written(const Order& order, Evaluator& final_state, InputPlan& input) {
  const GroundPlan& plan = input.ground;
  History& history = input.history;
  Metrics& metrics = history.metrics;
  WrittenExecution execution = written_execution(input);
  execution.growth = growth_of(plan, final_state.state().values);
  history.execution = std::make_shared<const WrittenExecution>(std::move(execution));
  metrics.ordered_pairs = order.ordered_pairs();
  metrics.makespan = makespan(input.task(), history.execution->starts);
  for (const Step& step : input.task().steps) metrics.cost += step.cost;

  const Time step_count = static_cast<Time>(plan.size()) * time_unit;
  history.counted_metric = metric_value(plan, final_state, step_count);
  metrics.metric_before =
      metric_value(plan, final_state, total_time_of(input).value_or(step_count));
  // A CheckedRun takes memory for every atom.
  if (!plan.model().metric || metrics.metric_before) return;
  if (const auto warning = CheckedRun(plan, final_state).metric_warning())
    history.warnings.push_back({*warning});
}

void measure_written(const TimedRun& run, InputPlan& input) {
  History& history = input.history;
  Metrics& metrics = history.metrics;
  history.execution = std::make_shared<const WrittenExecution>(
      WrittenExecution{.starts = input.starts,
                       .durations = run.durations,
                       .growth = growth_of(input.ground, run.values),
                       .deviations = run.deviations});
  metrics.ordered_pairs = pairs_in_sequence(input.starts, run.durations);
  metrics.makespan = run.makespan;
  for (const double cost : run.costs) metrics.cost += cost;
  metrics.metric_before = run.metric;
  if (run.metric_warning) history.warnings.push_back({*run.metric_warning});
}

}  // namespace loosen::grounding
