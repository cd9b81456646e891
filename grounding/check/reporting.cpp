#include "loosen/grounding/check/reporting.h"

#include "loosen/core/delay.h"
#include "loosen/core/invariant.h"
#include "loosen/grounding/check/duration_readers.h"
#include "loosen/grounding/check/input_origin.h"
#include "loosen/grounding/check/named_objects.h"

namespace loosen::grounding {
namespace {

void add_context(const InputPlan& input, const CheckedResult& checked, Detail detail,
                 Report& report) {
  const History& history = input.history;
  for (const Warning& warning : history.warnings) report.warnings.push_back(warning.text);
  report.removed = history.removed;
  report.pruning_proved = history.pruning_proved;
  report.title = input.ground.syntax().problem_name;
  if (detail == Detail::with_objects) report.types = named_objects(checked.plan);
  report.origin = origin_of(input, detail);

  Metrics& metrics = report.metrics;
  metrics.input_ordered_pairs = history.metrics.ordered_pairs;
  metrics.input_makespan = history.metrics.makespan;
  metrics.metric_maximised = input.ground.syntax().maximises;
  metrics.metric_before = history.metrics.metric_before;
  metrics.metric_after = checked.metric;
  // A step's cost may depend on the state, and so on the order.
  metrics.cost = 0;
  for (std::size_t step = 0; step < report.steps.size(); ++step) {
    report.steps[step].cost = checked.costs[step];
    metrics.cost += checked.costs[step];
  }
}

}  // namespace

Report checked_report(const InputPlan& input, const Solution& solution, std::string method,
                      Detail detail, Author author) {
  const CheckedResult checked = check_result(input, solution, author);
  Report report = describe(solution, std::move(method), detail);
  add_context(input, checked, detail, report);
  if (solution.plan.task->choices.linearisation) {
    const bool is_from_blocks = report.removed.empty() || !input.classical()->plan.blocks.empty();
    const std::string cause = is_from_blocks
                                  ? "its blocks are valid for different reasons in different ones"
                                  : "the others are not all valid without the removed steps";
    report.warnings.push_back(
        "some steps that the input leaves unordered were ordered as in one of its linearisations, "
        "since " +
        cause);
  }
  return report;
}

Report checked_report(const InputPlan& input, const TemporalSolution& solution, std::string method,
                      Detail detail, Author author) {
  LOOSEN_ASSERT(input.temporal() != nullptr);
  const CheckedResult checked = check_result(input, input.task(), solution, author);
  Report report = describe(*input.temporal(), solution, std::move(method));
  add_context(input, checked, detail, report);
  pin_durations(duration_readers(checked.plan, report.steps), report);
  const Time wanted = input.rules->epsilon;
  const bool was_asked_for = input.rules->options.epsilon || wanted > default_epsilon;
  if (was_asked_for && solution.epsilon < wanted) {
    report.warnings.push_back("the plan has no schedule in this order with an epsilon of " +
                              format_time(wanted) + ", so " + format_time(solution.epsilon) +
                              " is used");
  }
  return report;
}

}  // namespace loosen::grounding
