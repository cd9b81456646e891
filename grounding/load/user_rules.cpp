#include "grounding/load/user_rules.h"

#include <set>

#include "core/tolerances.h"
#include "grounding/load/side_rules.h"
#include "parser/side_files.h"

namespace loosen::grounding {
namespace {

/// Throws LimitExceeded if the steps, one after another, would pass the longest time that can be
/// represented.
void check_total_time(const Task& task) {
  double total = 0;
  Time last_release = 0;
  for (const StepId step : task.step_ids()) {
    total += to_units(task.span(step));
    last_release = std::max(last_release, task.steps[step].release);
  }
  check_time_limit(total + to_units(last_release));
}

void set_cost_durations(const GroundPlan& plan, Task& task) {
  for (const StepId id : task.step_ids()) {
    Step& step = task.steps[id];
    if (step.cost < 0)
      throw parser::InputError(plan.place(id) +
                               " has a negative cost, which cannot be its duration");
    step.duration = to_time(step.cost);
  }
}

std::vector<std::optional<Time>> asked_durations(const GroundPlan& plan,
                                                 const DurationFunction& ask) {
  std::vector<std::string> actions;
  for (const StepId step : Ids<StepId>(plan.size())) actions.push_back(plan.name(step));
  return ask(actions);
}

/// By step: a place of its action in the plan file, and its own if it can.
std::vector<std::optional<std::size_t>> written_places(const GroundPlan& plan,
                                                       const parser::PlanSyntax& written) {
  std::unordered_map<std::string_view, std::size_t> first_places;
  std::vector<std::optional<std::size_t>> places;
  for (const StepId id : Ids<StepId>(plan.size())) {
    const std::optional<std::size_t> own = plan.steps()[id].written;
    const std::string call = plan.call(id);
    const bool is_same = own && written.steps[*own].call == call;
    places.push_back(is_same ? own : std::nullopt);
    if (is_same) continue;
    if (first_places.empty()) {
      for (std::size_t place = 0; place < written.steps.size(); ++place)
        first_places.emplace(written.steps[place].call, place);
    }
    const auto first = first_places.find(call);
    if (first != first_places.end()) places.back() = first->second;
  }
  return places;
}

bool has_unit_durations(const parser::PlanSyntax& written) {
  const auto lasts_one = [&](const parser::PlanStep& step) {
    return step.duration.value_or(written.has_times() ? 0 : 1) == 1;
  };
  return std::ranges::all_of(written.steps, lasts_one);
}

bool has_table(std::span<const parser::SideRule> rules) {
  return std::ranges::any_of(rules, &parser::SideRule::gives_durations);
}

/// A step's own duration counts, and the stored table serves the other actions.
std::vector<std::optional<Time>> written_durations(const GroundPlan& plan, const UserRules& rules) {
  const parser::PlanSyntax& written = rules.written;
  std::vector<std::optional<Time>> durations(plan.size());
  if (has_table(rules.problem.patterns)) {
    durations = SideRules(plan, rules.problem.patterns).durations();
  } else if (has_unit_durations(written)) {
    durations.assign(plan.size(), time_unit);
  }
  if (written.steps.empty()) return durations;
  const std::vector<std::optional<std::size_t>> places = written_places(plan, written);
  for (std::size_t step = 0; step < plan.size(); ++step) {
    if (!places[step]) continue;
    const std::optional<double> stated = written.steps[*places[step]].duration;
    // In PDDL, a step that has a time and no duration takes no time.
    if (stated || (written.has_times() && !durations[step]))
      durations[step] = to_time(stated.value_or(0));
  }
  return durations;
}

[[noreturn]] void fail_for_durations(const GroundPlan& plan, const UserRules& rules,
                                     const std::vector<std::optional<Time>>& durations) {
  const auto first =
      StepId(std::ranges::find(durations, std::optional<Time>()) - durations.begin());
  std::set<std::string_view> schemas;
  for (const StepId step : Ids<StepId>(plan.size())) {
    if (!durations[step]) schemas.insert(plan.syntax().actions[plan.action(step).schema].name);
  }
  std::string names;
  for (const std::string_view schema : schemas)
    names += (names.empty() ? "" : ", ") + parser::in_quotes(schema);
  const std::string lack =
      "no duration for some steps of " + names + ", such as " + plan.label(first);
  if (rules.problem.options.durations_of) throw parser::InputError("the function gives " + lack);
  if (const auto* table = std::get_if<parser::Source>(&rules.problem.options.durations))
    throw parser::InputError(table->name() + ": " + lack + "; a row for '*' gives a default");
  throw parser::InputError(plan.file() + ": " + lack + "; state all, or give --durations");
}

/// Calls `visit(step, time left)` on each step that stands for a running one.
template <class Visit>
void for_each_remainder(const GroundPlan& plan, const Visit& visit) {
  const std::map<std::uint32_t, Time>& remainders = plan.task().lifted().remainders;
  for (const StepId step : Ids<StepId>(remainders.empty() ? 0 : plan.size())) {
    const auto found = remainders.find(plan.action(step).schema);
    if (found != remainders.end()) visit(step, found->second);
  }
}

std::vector<std::optional<Time>> whole_durations(const GroundPlan& plan, const UserRules& rules) {
  const Problem& problem = rules.problem;
  if (problem.options.durations_of) return asked_durations(plan, problem.options.durations_of);
  if (rules.has_durations(LoadOptions::Durations::as_written))
    return written_durations(plan, rules);
  if (has_table(problem.patterns)) return SideRules(plan, problem.patterns).durations();
  return std::vector<std::optional<Time>>(plan.size(), time_unit);
}

/// Empty unless the plan is a partial order whose file gives each of its steps a start.
std::vector<StepId> stored_sequence(const GroundPlan& plan, const parser::PlanSyntax& written) {
  const auto is_written = [](const GroundStep& step) { return step.written.has_value(); };
  if (written.shape != parser::PlanShape::ordered || !written.has_times() ||
      !std::ranges::all_of(plan.steps(), is_written))
    return {};
  std::vector<StepId> sequence = first_ids<StepId>(plan.size());
  stable_sort_by(sequence, [&](StepId step) {
    return written.steps[plan.steps()[step].written.value_or(0)].start;
  });
  return sequence;
}

}  // namespace

void add_due_steps(const GroundPlan& plan, Task& task) {
  for (const StepId id : task.step_ids()) {
    const GroundStep& step = plan.steps()[id];
    task.steps[id].deadline = std::min(task.steps[id].deadline, step.due);
    if (!step.is_due_by_choice) continue;
    task.choices.due_steps = true;
    task.exact = false;
  }
}

void lower_epsilon_to_durations(Task& task) {
  for (const Step& step : task.steps) {
    if (step.duration > 0)
      task.epsilon = std::min(task.epsilon, std::max(step.duration, tolerance::least_epsilon));
  }
}

std::vector<std::optional<Time>> UserRules::known_durations(const GroundPlan& plan) const {
  std::vector<std::optional<Time>> durations = whole_durations(plan, *this);
  for_each_remainder(plan, [&](StepId step, Time left) { durations[step] = left; });
  return durations;
}

void UserRules::set_durations(const GroundPlan& plan, Task& task) const {
  if (has_durations(LoadOptions::Durations::cost)) {
    set_cost_durations(plan, task);
  } else if (!has_durations(LoadOptions::Durations::unit)) {
    const std::vector<std::optional<Time>> durations = known_durations(plan);
    for (const StepId step : task.step_ids()) {
      if (!durations[step]) fail_for_durations(plan, *this, durations);
      task.steps[step].duration = *durations[step];
    }
  }
  for_each_remainder(plan, [&](StepId step, Time left) { task.steps[step].duration = left; });
  lower_epsilon_to_durations(task);
}

bool UserRules::knows_only_written_actions() const {
  return has_durations(LoadOptions::Durations::as_written) && !has_table(problem.patterns) &&
         !has_unit_durations(written);
}

void UserRules::constrain(const GroundPlan& plan, Task& task) const {
  if (!std::ranges::all_of(problem.patterns, &parser::SideRule::gives_durations))
    SideRules(plan, problem.patterns).constrain(task);
  by_id.constrain(plan, task);
  for_each_remainder(plan, [&](StepId step, Time left) {
    task.steps[step].release = 0;
    task.steps[step].deadline = left;
  });
  check_total_time(task);
}

std::shared_ptr<const Task> UserRules::completed(const GroundPlan& plan, Task task) const {
  set_durations(plan, task);
  constrain(plan, task);
  add_due_steps(plan, task);
  // These two choices tie the task to the linearisation that it was compiled for.
  if (!task.choices.orderings && !task.choices.linearisation)
    task.stored_sequence = stored_sequence(plan, written);
  return std::make_shared<const Task>(std::move(task));
}

std::optional<std::vector<StatedRule>> UserRules::stated(const GroundPlan& plan) const {
  if (!knows_all_patterns) return std::nullopt;
  std::vector<StatedRule> rules;
  if (!plan.is_temporal() && has_durations(LoadOptions::Durations::cost)) {
    rules.push_back(
        {"--durations", parser::rule_text({.kind = parser::SideRule::Kind::cost_durations})});
  }
  for (const parser::SideRule& rule : problem.patterns)
    rules.push_back({rule.short_place(), parser::rule_text(rule)});
  return rules;
}

}  // namespace loosen::grounding
