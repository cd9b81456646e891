#include "grounding/check/input_origin.h"

#include <unordered_map>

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

std::vector<InputStep> input_steps(const InputPlan& input) {
  const History& history = input.history;
  std::unordered_map<std::size_t, std::string_view> actions;
  for (const Step& step : input.task().steps) actions[step.number] = step.action;
  for (const ReportStep& step : history.removed) actions[step.number] = step.action;
  for (const auto& [number, action] : history.was) actions[number] = action;

  const UserRules& rules = *input.rules;
  const WrittenExecution& execution = *history.execution;
  LOOSEN_ASSERT(execution.starts.size() == rules.written_size);
  std::vector<InputStep> steps;
  for (std::size_t step = 0; step < rules.written_size; ++step) {
    const std::size_t number = rules.written_number(step);
    steps.push_back({number, std::string(actions.at(number)), execution.starts[step],
                     execution.durations[step]});
  }
  return steps;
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
