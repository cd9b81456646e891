#include "grounding/check/input_origin.h"

#include <unordered_map>

#include "grounding/load/baseline.h"
#include "loosen/invariant.h"

namespace loosen::grounding {
namespace {

DurationSource duration_source(const InputPlan& input) {
  using Durations = LoadOptions::Durations;
  const UserRules& rules = *input.rules;
  if (input.temporal() != nullptr) return DurationSource::domain;
  if (rules.problem.options.durations_of) return DurationSource::function;
  if (rules.has_durations(Durations::unit)) return DurationSource::unit;
  if (rules.has_durations(Durations::cost)) return DurationSource::cost;
  return rules.has_durations(Durations::as_written) ? DurationSource::plan : DurationSource::table;
}

std::string names_of(const SideFiles& files) {
  std::string names;
  for (const parser::Source& file : files) names += (names.empty() ? "" : ", ") + file.name();
  return names;
}

/// Without their actions.
std::vector<InputStep> input_steps(const InputPlan& input) {
  const UserRules& rules = *input.rules;
  const WrittenExecution& execution = *input.history.execution;
  LOOSEN_ASSERT(execution.starts.size() == rules.written_size);
  std::vector<InputStep> steps;
  steps.reserve(rules.written_size);
  for (std::size_t step = 0; step < rules.written_size; ++step)
    steps.push_back(
        {rules.written_number(step), "", execution.starts[step], execution.durations[step]});
  return steps;
}

void add_actions(const InputPlan& input, std::vector<InputStep>& steps) {
  std::unordered_map<std::size_t, std::string_view> actions;
  for (const Step& step : input.task().steps) actions[step.number] = step.action;
  for (const ReportStep& step : input.history.removed) actions[step.number] = step.action;
  for (const auto& [number, action] : input.history.was) actions[number] = action;
  if (const Baseline* baseline = input.history.baseline.get()) {
    for (const OldStep& old : baseline->steps) actions[old.shown.number] = old.shown.action;
  }
  for (InputStep& step : steps) step.action = actions.at(step.number);
}

}  // namespace

Origin origin_of(const InputPlan& input, Detail detail) {
  const parser::Syntax& syntax = input.ground.syntax();
  const UserRules& rules = *input.rules;
  Origin origin{.domain = syntax.domain_name,
                .domain_file = syntax.domain_file,
                .problem_file = syntax.problem_file,
                .plan_file = rules.written.file,
                .plan_format = rules.written.format,
                .durations = duration_source(input),
                .cost = input.history.metrics.cost,
                .is_rescheduled = input.history.execution->is_rescheduled};
  if (detail != Detail::annotated) origin.steps = input_steps(input);
  if (detail == Detail::with_objects) {
    add_actions(input, origin.steps);
    for (const AtomInfo& atom : input.task().atoms) {
      if (atom.kind == AtomKind::fact || atom.kind == AtomKind::fluent)
        origin.atoms.push_back(atom.name);
    }
  }
  if (origin.durations == DurationSource::table)
    origin.durations_file = std::get<parser::Source>(rules.problem.options.durations).name();
  origin.non_concurrent_file = names_of(rules.problem.options.non_concurrent);
  origin.constraints_file = names_of(rules.problem.options.constraints);
  return origin;
}

}  // namespace loosen::grounding
