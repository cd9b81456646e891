#include "output/view/account.h"

#include <fmt/format.h>

#include "core/method_traits.h"
#include "core/tolerances.h"
#include "output/phrases.h"
#include "output/view/rounding.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// How a family of methods is told.
struct MethodWords {
  /// Completes "..., it takes 18".
  std::string_view deed;
  /// The plans among which a bound holds.
  std::string_view scope;
};

constexpr std::string_view deordered = "with needless orderings removed";

MethodWords words_for(const Report& report) {
  const MethodTraits* method = traits_of(report.method);
  if (method == nullptr) return {"as scheduled here"};
  switch (method->may) {
    case Freedom::schedule:
      return {"scheduled in the order given", " for that order of these steps"};
    case Freedom::deorder:
      if (!method->minimizes) return {deordered};
      return {deordered, " among all ways to remove orderings from these steps"};
    case Freedom::reorder:
      return {"reordered", " among all orders of these steps"};
    case Freedom::change_steps:
      break;
  }
  return {"reordered, as no better steps were found"};
}

/// False for one that was read from JSON alone.
bool knows_its_task(const Report& report) {
  return report.origin && !report.origin->domain.empty();
}

std::string durations_text(const Origin& origin) {
  switch (origin.durations) {
    case DurationSource::unit:
      return "Every step lasts 1";
    case DurationSource::cost:
      return "Every step lasts as long as it costs";
    case DurationSource::plan:
      return "As the plan states them";
    case DurationSource::table:
      return "From " + origin.durations_file;
    case DurationSource::function:
      return "From a function of the calling program";
    case DurationSource::domain:
      break;
  }
  return "Those of the domain's durative actions";
}

std::string constraints_text(const Report& report) {
  std::vector<std::string> parts;
  const auto add = [&](std::size_t count, std::string_view noun) {
    if (count > 0) parts.push_back(counted(count, noun));
  };
  add(std::ranges::count_if(report.steps, [](const ReportStep& step) { return step.release > 0; }),
      "release time");
  add(std::ranges::count_if(report.steps,
                            [](const ReportStep& step) { return step.deadline != never; }),
      "deadline");
  add(report.resources.size(), "resource");
  add(std::ranges::count(report.conflicts, ReasonKind::non_concurrent, &Exclusion::kind),
      "no-overlap rule");
  std::vector<std::string> files;
  if (report.origin) files = {report.origin->constraints_file, report.origin->non_concurrent_file};
  std::erase(files, "");
  return (parts.empty() ? "None beyond the PDDL" : names_in_prose(parts)) +
         (files.empty() ? "" : "; read " + names_in_prose(files));
}

}  // namespace

std::optional<Objective> objective_of(const Report& report) {
  if (report.optimality) return report.optimality->objective;
  const MethodTraits* method = traits_of(report.method);
  return method == nullptr ? std::nullopt : method->minimizes;
}

std::string deed_of(const Report& report) {
  const StepChanges changes(report);
  if (changes.any() && report.metrics.input_cost) return "with " + changes_text(report);

  std::string deed(words_for(report).deed);
  const bool keeps_all = !report.temporal && !changes.any() &&
                         report.metrics.makespan == report.metrics.input_makespan &&
                         report.metrics.ordered_pairs == report.metrics.input_ordered_pairs;
  if (deed == deordered && keeps_all) deed = "with no ordering that this method can remove";
  if (!report.blocks.empty())
    deed += " and steps grouped into " + counted(report.blocks.size(), "block");
  return changes.any() ? "less " + counted(changes.removed, "redundant step") + ", and " + deed
                       : deed;
}

std::string bound_scope(const Report& report) {
  // Blocks can leave more pairs unordered than any plain order.
  const bool counts_pairs = objective_of(report) == Objective::orderings;
  return std::string(words_for(report).scope) + (counts_pairs ? ", without blocks" : "");
}

double objective_value(const Report& report) {
  const Objective objective = report.optimality.value().objective;
  const double loss = measure_of(objective).loss_in(report.metrics);
  return objective == Objective::metric && report.metrics.metric_maximised ? -loss : loss;
}

double optimality_gap(const Report& report) {
  const Optimality& optimality = report.optimality.value();
  const double value = objective_value(report);
  return value == 0
             ? 0
             : 1 - measure_of(optimality.objective).from_whole(optimality.lower_bound) / value;
}

std::string task_verdict(const Report& report, bool is_rounded) {
  const Optimality& optimality = report.optimality.value();
  const bool has_rules =
      !report.rules || !std::ranges::all_of(*report.rules, &StatedRule::gives_durations);
  if (optimality.proved)
    return std::string("proved optimal among all plans of the task") +
           (has_rules ? " that keep the rules" : "");
  if (optimality.objective == Objective::distance && optimality.lower_bound == 0)
    return "not proved optimal";
  const bool is_maximised = optimality.upper_bound.has_value();
  const Time bound = optimality.upper_bound.value_or(optimality.lower_bound);
  const std::string limit =
      (is_maximised ? "at most " : "at least ") +
      (is_rounded ? figure_text(to_units(bound), is_maximised ? Rounding::up : Rounding::down)
                  : format_time(bound));
  const double value = objective_value(report);
  // A share says little where one is more than twice the other, and nothing across 0.
  const auto [less, more] = std::minmax({value, to_units(bound)});
  if (less <= 0 || more > 2 * less) return "not proved optimal; the optimum is " + limit;
  const double percent = 100 * std::abs(value - to_units(bound)) / to_units(bound);
  return fmt::format("at most {}% {} the optimum, which is {}",
                     number_text(std::ceil(percent * (1 - tolerance::cost_noise))),
                     is_maximised ? "below" : "above", limit);
}

std::string account_title(const Report& report) {
  return report.title.empty() ? "A plan" : report.title;
}

std::string account_subtitle(const Report& report) {
  const std::string domain =
      knows_its_task(report) ? " in the domain " + report.origin->domain : "";
  return "A parallel plan" + domain + ", by the method " + report.method;
}

std::vector<Statement> input_facts(const Report& report) {
  std::vector<Statement> facts;
  if (const std::optional<Origin>& origin = report.origin; knows_its_task(report)) {
    facts = {{"Domain", origin->domain_file},
             {"Problem", origin->problem_file},
             {origin->is_stored ? "Stored result" : "Plan",
              origin->plan_file + " (" + origin->plan_format + ")"},
             {"Durations", durations_text(*origin)}};
  }
  facts.push_back({"Constraints", constraints_text(report)});
  if (report.temporal)
    facts.push_back({"Epsilon", format_time(report.epsilon) +
                                    ", the least time between conflicting starts and ends"});
  if (const Time grain = RoundedTimes(report).grain(); grain > 1)
    facts.push_back(
        {"Times",
         "Rounded to " + format_time(grain) +
             " in the charts and sentences. Allowed durations are rounded to the safe side"});
  return facts;
}

StepChanges::StepChanges(const Report& report) : removed(report.removed.size()) {
  for (const ReportStep& step : report.steps) {
    altered += step.was.empty() ? 0 : 1;
    added += step.added ? 1 : 0;
  }
}

std::string changes_text(const Report& report) {
  const StepChanges changes(report);
  std::vector<std::string> parts;
  const auto add = [&](std::size_t count, std::string_view verb) {
    if (count == 0) return;
    parts.push_back(
        fmt::format("{} {}", parts.empty() ? counted(count, "step") : std::to_string(count), verb));
  };
  add(changes.altered, "given other objects");
  add(changes.removed, "removed");
  add(changes.added, "added");
  return names_in_prose(parts);
}

Time input_makespan_of(const Report& report) {
  const Metrics& metrics = report.metrics;
  return metrics.input_makespan > 0 || report.origin ? metrics.input_makespan
                                                     : metrics.sequential_makespan;
}

std::size_t input_step_count(const Report& report) {
  return report.metrics.input_steps.value_or(report.steps.size() + report.removed.size());
}

bool has_input_steps(const Report& report) {
  return report.origin && !report.origin->steps.empty() &&
         !report.origin->steps.front().action.empty();
}

double input_cost_of(const Report& report) {
  if (report.origin) return report.origin->cost;
  return report.metrics.input_cost.value_or(report.metrics.cost + report.cost_saved());
}

std::string percent_text(double share) {
  const double percent = std::round(100 * share);
  if (percent == 0 && share > 0) return "under 1%";
  if (percent == 100 && share < 1) return "over 99%";
  return number_text(percent) + "%";
}

}  // namespace loosen::output
