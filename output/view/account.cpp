#include "output/view/account.h"

#include <fmt/format.h>

#include "core/method_traits.h"
#include "core/tolerances.h"
#include "output/phrases.h"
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

std::string time_taken(const Report& report) {
  const Metrics& metrics = report.metrics;
  const Time input = input_makespan_of(report);
  const std::string makespan = format_time(metrics.makespan);
  if (metrics.makespan == input) return "still takes " + makespan;
  if (input == 0) return "takes " + makespan;
  const double change = to_units(metrics.makespan) / to_units(input) - 1;
  return fmt::format("takes {} ({} {})", makespan, percent_text(std::abs(change)),
                     change < 0 ? "less" : "more");
}

/// It ends with what the method minimises, so that the verdict can follow.
std::string outcome_of(const Report& report) {
  const Metrics& metrics = report.metrics;
  std::string text = time_taken(report);
  if (objective_of(report) == Objective::orderings) {
    text += fmt::format(" and orders {} of steps (before: {})",
                        counted(metrics.ordered_pairs, "pair"), metrics.input_ordered_pairs);
  } else if (objective_of(report) == Objective::cost && !counts_steps_beside_metric(report)) {
    text += fmt::format(" and costs {} (before: {})", number_text(metrics.cost),
                        number_text(input_cost_of(report)));
  }
  const bool is_for_metric =
      objective_of(report) == Objective::metric || objective_of(report) == Objective::cost;
  if (is_for_metric && metrics.metric_before && metrics.metric_after &&
      (objective_of(report) == Objective::metric || counts_steps_beside_metric(report))) {
    text += fmt::format(" and has a metric of {} (before: {})", number_text(*metrics.metric_after),
                        number_text(*metrics.metric_before));
  }
  return text;
}

/// "Proved optimal" is kept for what holds of the PDDL plan.
std::string verdict_of(const Report& report) {
  if (!report.optimality && report.metrics.makespan == 0 && !report.metrics.input_cost)
    return "the least there is";
  if (!report.optimality) return "which is not proved to be the best";
  const Optimality& optimality = *report.optimality;
  if (optimality.covers_task) return "which is " + task_verdict(report);
  const std::string scope = bound_scope(report);
  const std::string choices = report.exact ? "" : ", for " + report.choices.text();
  if (optimality.proved)
    return (report.exact ? "which is proved optimal" : "which is the best") + scope + choices;
  const std::string bound = measure_of(optimality.objective).text_of(optimality.lower_bound);
  if (optimality.within_epsilon_gaps)
    return "which is the lower bound of " + bound + " plus only the small gaps between steps" +
           choices;
  return "which is not proved to be the best: the lower bound" + scope + " is " + bound + choices;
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

std::string bound_scope(const Report& report) {
  return std::string(words_for(report).scope);
}

double objective_value(const Report& report) {
  const Objective objective = report.optimality.value().objective;
  const double loss = measure_of(objective).loss_in(report.metrics);
  return objective == Objective::metric && report.metrics.metric_maximised ? -loss : loss;
}

std::string task_verdict(const Report& report) {
  const Optimality& optimality = report.optimality.value();
  const bool has_rules =
      !report.rules || !std::ranges::all_of(*report.rules, &StatedRule::gives_durations);
  if (optimality.proved)
    return std::string("proved optimal among all plans of the task") +
           (has_rules ? " that keep the rules" : "");
  const bool is_maximised = optimality.upper_bound.has_value();
  const Time bound = optimality.upper_bound.value_or(optimality.lower_bound);
  const std::string limit = (is_maximised ? "at most " : "at least ") + format_time(bound);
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

std::string opening_sentence(const Report& report) {
  const char* subject = report.origin && report.origin->is_rescheduled
                            ? "Run as early as its order and any constraints allow, the"
                            : "The";
  return fmt::format("{} input plan takes {} for its {}; {}, it {}, {}.", subject,
                     time_units_text(input_makespan_of(report)),
                     counted(input_step_count(report), "step"), deed_of(report), outcome_of(report),
                     verdict_of(report));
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
  return report.origin && !report.origin->steps.empty();
}

double input_cost_of(const Report& report) {
  if (report.origin) return report.origin->cost;
  return report.metrics.input_cost.value_or(report.metrics.cost + report.cost_saved());
}

std::string time_units_text(Time time) {
  return format_time(time) + (time == time_unit ? " time unit" : " time units");
}

std::string percent_text(double share) {
  const double percent = std::round(100 * share);
  if (percent == 0 && share > 0) return "under 1%";
  if (percent == 100 && share < 1) return "over 99%";
  return number_text(percent) + "%";
}

}  // namespace loosen::output
