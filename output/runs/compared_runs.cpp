// Fills a Comparison.
#include "output/comparison.h"
#include "output/view/account.h"

namespace loosen::output {
namespace {

/// Of the plan from which this result was made.
Figures input_figures_of(const Report& report) {
  const Metrics& metrics = report.metrics;
  const std::size_t steps = input_step_count(report);
  return {.steps = steps,
          .cost = input_cost_of(report),
          .ordered_pairs = metrics.input_ordered_pairs,
          .flex = flex(metrics.input_ordered_pairs, steps),
          .makespan = to_units(metrics.input_makespan),
          .metric = metrics.metric_before,
          .metric_maximised = metrics.metric_maximised};
}

}  // namespace

void add_plan(Comparison& comparison, const std::string& name, const std::vector<Trial>& trials) {
  ComparedPlan& plan = comparison.plans.emplace_back(ComparedPlan{name});
  for (const Trial& trial : trials) {
    RunRow row{
        .name = name, .method = trial.method, .status = trial.status, .message = trial.message};
    if (const std::optional<Report>& result = trial.result) {
      row.figures = figures_of(*result);
      row.seconds = trial.seconds;
      row.warnings = result->warnings;
      comparison.title = result->title;
      plan.is_pruning_open = plan.is_pruning_open || !result->pruning_proved.value_or(true);
      if (!plan.input) plan.input = input_figures_of(*result);
    }
    plan.runs.push_back({std::move(row), trial.cutoff});
  }
}

}  // namespace loosen::output
