#include "grounding/check/reporting.h"

#include "core/delay.h"
#include "core/tolerances.h"
#include "grounding/check/duration_readers.h"
#include "grounding/check/hazards.h"
#include "grounding/check/input_origin.h"
#include "grounding/check/named_objects.h"
#include "loosen/invariant.h"

namespace loosen::grounding {
namespace {

ReportContext context_of(const InputPlan& input, const CheckedResult& checked, Detail detail) {
  const parser::Syntax& syntax = input.ground.syntax();
  ReportContext context{.history = input.history,
                        .title = syntax.problem_name,
                        .origin = origin_of(input, detail),
                        .maximises = syntax.maximises,
                        .costs = checked.costs,
                        .metric = checked.metric,
                        .sequential_metric = checked.sequential_metric,
                        .rules = input.rules->stated(input.ground)};
  if (detail == Detail::with_objects) context.types = named_objects(checked.plan);
  return context;
}

void add_context(ReportContext context, Report& report) {
  History& history = context.history;
  for (const Warning& warning : history.warnings) report.warnings.push_back(warning.text);
  report.removed = std::move(history.removed);
  report.pruning_proved = history.pruning_proved;
  report.title = std::move(context.title);
  report.types = std::move(context.types);
  report.origin = std::move(context.origin);
  report.rules = std::move(context.rules);

  Metrics& metrics = report.metrics;
  metrics.input_ordered_pairs = history.metrics.ordered_pairs;
  metrics.input_makespan = history.metrics.makespan;
  metrics.metric_maximised = context.maximises;
  metrics.metric_before = history.metrics.metric_before;
  metrics.metric_after = context.metric;
  if (context.sequential_metric != context.metric)
    metrics.sequential_metric = context.sequential_metric;
  // A step's cost may depend on the state, and so on the order.
  metrics.cost = 0;
  for (std::size_t step = 0; step < report.steps.size(); ++step) {
    report.steps[step].cost = context.costs[step];
    metrics.cost += context.costs[step];
  }
}

}  // namespace

ReportContext checked_context(const InputPlan& input, const Solution& solution, Detail detail,
                              Author author) {
  ReportContext context = context_of(input, check_result(input, solution, author), detail);
  if (solution.plan.task->choices.linearisation) {
    const bool is_from_blocks =
        input.history.removed.empty() || !input.classical()->plan.blocks.empty();
    const std::string cause = is_from_blocks
                                  ? "its blocks are valid for different reasons in different ones"
                                  : "the others are not all valid without the removed steps";
    context.history.warnings.push_back(
        {"some steps that the input leaves unordered were ordered as in one of its linearisations, "
         "since " +
         cause});
  }
  return context;
}

Report report_in(ReportContext context, const Solution& solution, std::string method,
                 Detail detail) {
  Report report = describe(solution, std::move(method), detail);
  add_context(std::move(context), report);
  return report;
}

Report checked_report(const InputPlan& input, const Solution& solution, std::string method,
                      Detail detail, Author author) {
  return report_in(checked_context(input, solution, detail, author), solution, std::move(method),
                   detail);
}

void complete_delay(const InputPlan& input, Report& report) {
  pin_durations(duration_readers(input.ground, report.steps), report);
  report.delay->hazards = hazards_of(input.ground, *input.temporal());
}

Report checked_report(const InputPlan& input, const TemporalSolution& solution, std::string method,
                      Detail detail, Author author) {
  LOOSEN_ASSERT(input.temporal() != nullptr);
  const CheckedResult checked = check_result(input, input.task(), solution, author);
  Report report = describe(*input.temporal(), solution, std::move(method));
  add_context(context_of(input, checked, detail), report);
  complete_delay(input, report);
  const Time wanted = input.rules->problem.epsilon;
  const bool was_asked_for =
      input.rules->problem.options.epsilon || wanted > tolerance::epsilon_for_plain_val;
  if (was_asked_for && solution.epsilon < wanted) {
    report.warnings.push_back("the plan has no schedule in this order with an epsilon of " +
                              format_time(wanted) + ", so " + format_time(solution.epsilon) +
                              " is used");
  }
  return report;
}

}  // namespace loosen::grounding
