#include "output/view/plan_tables.h"

#include <fmt/format.h>

#include "core/report_parts.h"
#include "output/annotations.h"
#include "output/phrases.h"
#include "output/view/account.h"
#include "output/view/rounding.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

std::string share_text(double share) {
  return fmt::format("{:.3f}", share);
}

std::string large_count_text(const std::string& digits) {
  constexpr std::size_t most_digits = 9;
  if (digits.size() <= most_digits) return digits;
  return fmt::format("{}.{}e{}", digits[0], digits.substr(1, 2), digits.size() - 1);
}

std::vector<std::string> metric_row(const Report& report) {
  constexpr std::size_t longest_expression = 200;
  const Metrics& metrics = report.metrics;
  const std::string expression =
      report.origin ? without_middle(report.origin->metric, longest_expression) : "";
  return {
      "Metric", metrics.metric_before ? number_text(*metrics.metric_before) : "",
      metrics.metric_after ? number_text(*metrics.metric_after) : "",
      fmt::format("The problem's :metric{}{}, of which {} is better", expression.empty() ? "" : " ",
                  expression, metrics.metric_maximised ? "more" : "less")};
}

std::vector<std::string> bound_row(const Report& report) {
  const Optimality& optimality = *report.optimality;
  if (optimality.covers_task) {
    return {
        optimality.upper_bound ? "Upper bound" : "Lower bound", "",
        format_time(optimality.upper_bound.value_or(optimality.lower_bound)),
        fmt::format("No plan of the task has a {} {}", optimality.upper_bound ? "higher" : "lower",
                    measure_of(optimality.objective).noun)};
  }
  const bool is_time = optimality.objective == Objective::makespan;
  return {"Lower bound", "", measure_of(optimality.objective).text_of(optimality.lower_bound),
          fmt::format("This method can reach no {}{}; the optimality gap to it is {}",
                      is_time ? "shorter makespan" : "fewer ordered pairs without blocks",
                      report.exact ? "" : " with the choices named at the top",
                      percent_text(optimality_gap(report)))};
}

}  // namespace

Table figures_table(const Report& report) {
  const Metrics& metrics = report.metrics;
  const std::size_t input_steps = input_step_count(report);
  Table table{"Figures", {{"", false}, {"before"}, {"after"}, {"meaning", false}}};
  table.rows = {
      {"Makespan", format_time(input_makespan_of(report)), format_time(metrics.makespan),
       "The time at which the last step ends"},
      {"Steps", std::to_string(input_steps), std::to_string(report.steps.size()),
       "One after another, those of the result would take " +
           format_time(metrics.sequential_makespan)},
      {"Cost", number_text(input_cost_of(report)), number_text(metrics.cost),
       "The growth of total-cost, or the number of steps if no action changes it"},
      {"Ordered pairs", std::to_string(metrics.input_ordered_pairs),
       std::to_string(metrics.ordered_pairs),
       "Pairs of steps of which one has to end before the other starts"},
      {"Flex", share_text(flex(metrics.input_ordered_pairs, input_steps)), share_text(metrics.flex),
       "The share of pairs that are not ordered: 0 for a sequence, 1 for no order at all"}};
  if (metrics.metric_before || metrics.metric_after)
    table.rows.insert(table.rows.begin(), metric_row(report));
  if (metrics.distance) {
    table.rows.insert(table.rows.begin(),
                      {"Distance", "", std::to_string(*metrics.distance),
                       "The steps that only one of the two plans has; a changed step counts 2"});
  }
  if (metrics.overlap_share) {
    table.rows.push_back({"May overlap", "", share_text(*metrics.overlap_share),
                          "The share of pairs that may run at the same time"});
  }
  if (metrics.linearisations) {
    table.rows.push_back({"Sequences", "", large_count_text(*metrics.linearisations),
                          "The linearisations: ways to run the steps one after another"});
  }
  for (const Total& total : report.origin ? report.origin->totals : std::vector<Total>()) {
    table.rows.push_back({total.function, total.before ? figure_text(*total.before) : "",
                          figure_text(total.after),
                          "How much this function grows over the plan, summed over its objects"});
  }
  if (report.optimality) {
    const Objective objective = report.optimality->objective;
    const char* bounded = objective == Objective::makespan    ? "Makespan"
                          : objective == Objective::orderings ? "Ordered pairs"
                          : objective == Objective::cost      ? "Cost"
                          : objective == Objective::distance  ? "Distance"
                                                              : "Metric";
    const auto row =
        std::ranges::find_if(table.rows, [&](const auto& cells) { return cells[0] == bounded; });
    table.rows.insert(row == table.rows.end() ? row : row + 1, bound_row(report));
  }
  return table;
}

Table changes_table(const Report& report, const std::vector<AgentChanges>& agents) {
  const auto row_of = [](const StepChange& change) {
    return std::vector<std::string>{"#" + std::to_string(change.number),
                                    change.before.empty() ? "added" : change.before,
                                    change.after.empty() ? "removed" : change.after};
  };
  Table table{"What changed", {{"step"}, {"before", false}, {"after", false}}};
  if (agents.empty() || agents.front().agent.empty()) {
    for (const StepChange& change : step_changes(report)) table.rows.push_back(row_of(change));
    return table;
  }
  table.columns.insert(table.columns.begin(), {"agent", false});
  for (const auto& [agent, changes] : agents) {
    for (const StepChange& change : changes) {
      std::vector<std::string>& row = table.rows.emplace_back(row_of(change));
      row.insert(row.begin(), agent);
    }
  }
  return table;
}

Table time_limits_table(const Report& report) {
  std::vector<std::string> limits;
  for (const StepId step : Ids<StepId>(report.steps.size()))
    limits.push_back(window_text(report, step, true));
  for (const TimedOrdering& timed : report.timed_orderings)
    (limits[timed.step] += limits[timed.step].empty() ? "" : "; ") += timed_label(report, timed);
  Table table{"Limits in time", {{"step", false}, {"limits", false}}};
  for (const StepId step : steps_by_start(report)) {
    if (!limits[step].empty()) table.rows.push_back({step_name(report, step), limits[step]});
  }
  return table;
}

}  // namespace loosen::output
