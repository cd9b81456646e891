// The commands that take a result as it is.
#include "core/tolerances.h"
#include "grounding/load/loading.h"
#include "loosen/invariant.h"
#include "output/formats.h"
#include "output/view/account.h"
#include "parser/json_plan.h"
#include "pipeline/as_written.h"
#include "pipeline/commands.h"
#include "pipeline/settings.h"

namespace loosen {
namespace {

/// With the warnings of loading, and any that the check adds.
std::vector<Warning> warnings_of(const grounding::InputPlan& input, const Result& checked) {
  std::vector<Warning> warnings = input.history.warnings;
  LOOSEN_ASSERT(warnings.size() <= checked.warnings.size());
  for (std::size_t i = warnings.size(); i < checked.warnings.size(); ++i)
    warnings.push_back({checked.warnings[i]});
  return warnings;
}

bool differ(std::optional<double> one, std::optional<double> other) {
  if (!one || !other) return one != other;
  return exceeds(*one, *other) || exceeds(*other, *one);
}

bool has_same_steps(const Result& stored, const Result& checked) {
  const auto is_same = [](const ReportStep& one, const ReportStep& other) {
    return one.number == other.number && one.start == other.start &&
           one.duration == other.duration && one.release == other.release &&
           one.deadline == other.deadline;
  };
  std::vector<ReportStep> by_id = stored.steps;
  stable_sort_by(by_id, [](const ReportStep& step) { return step.number; });
  return std::ranges::equal(by_id, checked.steps, is_same);
}

/// What the PDDL keeps apart, an executor of the stored result has to keep apart too. Version 1.0
/// named no conditions, but listed the pairs.
bool has_all_conflicts(const Result& stored, const Result& checked) {
  std::set<std::string_view> conditions;
  for (const Exclusion& conflict : stored.conflicts) conditions.insert(conflict.condition);
  return conditions.contains("") ||
         std::ranges::all_of(checked.conflicts, [&](const Exclusion& conflict) {
           return !conflict.is_of_domain() || conflict.condition.empty() ||
                  conditions.contains(conflict.condition);
         });
}

bool has_possible_bound(const Result& stored) {
  if (!stored.optimality) return true;
  const Optimality& optimality = *stored.optimality;
  const Measure& measure = measure_of(optimality.objective);
  const double loss = measure.loss_in(stored.metrics);
  const double bound = optimality.upper_bound ? -measure.from_whole(*optimality.upper_bound)
                                              : measure.from_whole(optimality.lower_bound);
  // A bound is written in millionths.
  const double rounding = to_units(1);
  return !exceeds(bound, loss + rounding) &&
         !(optimality.proved && exceeds(loss, bound + rounding));
}

/// The first thing that the stored result says and the check does not bear out; empty if none.
std::string untrue_part(const Result& stored, const Result& checked) {
  const Metrics& said = stored.metrics;
  const Metrics& found = checked.metrics;
  if (!stored.title.empty() && stored.title != checked.title)
    return "its problem is named " + stored.title;
  if (stored.temporal != checked.temporal || !has_same_steps(stored, checked) ||
      said.makespan != found.makespan)
    return "its times differ";
  if (differ(said.cost, found.cost)) return "its cost differs";
  if (said.metric_after && differ(said.metric_after, found.metric_after))
    return "its metric differs";
  if (!stored.temporal && said.ordered_pairs != found.ordered_pairs) return "its orderings differ";
  if (!has_all_conflicts(stored, checked)) return "it lets steps overlap that must not";
  if (!has_possible_bound(stored)) return "its bound does not fit its value";
  return "";
}

/// The stored result, with what only its task can tell.
Result completed(Result stored, Result checked) {
  Origin origin = std::move(checked.origin).value();
  origin.is_stored = true;
  origin.cost = output::input_cost_of(stored);
  origin.is_rescheduled = stored.origin && stored.origin->is_rescheduled;
  origin.steps.clear();
  for (Total& total : origin.totals) total.before.reset();
  if (stored.origin) {
    origin.steps = std::move(stored.origin->steps);
    origin.totals = std::move(stored.origin->totals);
  }
  stored.origin = std::move(origin);
  stored.types = std::move(checked.types);
  return stored;
}

}  // namespace

Result show(const Inputs& inputs, const Options& options) {
  const grounding::InputPlan input = grounding::load_input(
      inputs.domain, inputs.problem, inputs.plan, pipeline::load_options({}, Durations::unit));
  Result checked = pipeline::as_written(input, pipeline::search_options({}), options.detail);
  std::vector<Warning> warnings = warnings_of(input, checked);
  const std::optional<std::string_view> json = parser::json_text_of(inputs.plan);
  if (json && input.rules->written.is_result) {
    std::string cause = "it lacks orderings";
    try {
      Result stored = output::from_json(*json);
      if (warnings.size() == input.history.warnings.size()) cause = untrue_part(stored, checked);
      if (cause.empty()) {
        pipeline::announce(warnings, options);
        return completed(std::move(stored), std::move(checked));
      }
    } catch (const output::UnreadableResult& error) {
      cause = error.what();
    }
    warnings.push_back(
        {inputs.plan.name() + " is a valid plan, but has been edited or is for another task (" +
         cause + "), so it is shown with new figures, and without its bound and its changes"});
    checked.warnings.push_back(warnings.back().text);
  }
  pipeline::announce(warnings, options);
  return checked;
}

Result load_result(const Inputs& inputs, const Options& options) {
  if (!parser::json_text_of(inputs.plan)) return deorder(inputs, options);
  const grounding::InputPlan input =
      grounding::load_input(inputs.domain, inputs.problem, inputs.plan,
                            pipeline::load_options(options, Durations::as_written));
  Result result = pipeline::as_written(input, pipeline::search_options(options), options.detail);
  pipeline::announce(warnings_of(input, result), options);
  return result;
}

}  // namespace loosen
