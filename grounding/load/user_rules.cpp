#include "loosen/grounding/load/user_rules.h"

#include "loosen/core/tolerances.h"
#include "loosen/grounding/load/side_rules.h"
#include "loosen/grounding/load/stored_rules.h"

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

void set_asked_durations(const GroundPlan& plan, const DurationFunction& ask, Task& task,
                         std::vector<Warning>& warnings) {
  const std::vector<std::optional<Time>> durations = asked_durations(plan, ask);
  std::vector<StepId> missing;
  for (const StepId step : task.step_ids()) {
    if (durations[step]) {
      task.steps[step].duration = *durations[step];
    } else {
      missing.push_back(step);
    }
  }
  if (!missing.empty()) warnings.push_back({lacks_durations("the function", plan, missing)});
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

void set_written_durations(const GroundPlan& plan, const parser::PlanSyntax& written, Task& task) {
  if (written.steps.empty()) {
    for (Step& step : task.steps) step.duration = time_unit;
    return;
  }
  const double unwritten = written.has_times() ? 0 : 1;
  const std::vector<std::optional<std::size_t>> places = written_places(plan, written);
  for (const StepId id : task.step_ids()) {
    const std::optional<std::size_t> place = places[id];
    task.steps[id].duration =
        to_time(place ? written.steps[*place].duration.value_or(unwritten) : 1);
  }
}

}  // namespace

void append_warnings(const std::vector<std::string>& texts, bool drop_constraints,
                     std::vector<Warning>& warnings) {
  for (const std::string& text : texts) warnings.push_back({text, drop_constraints});
}

void UserRules::set_durations(const GroundPlan& plan, Task& task,
                              std::vector<Warning>& warnings) const {
  if (options.durations_of) {
    set_asked_durations(plan, options.durations_of, task, warnings);
  } else if (const auto* table = std::get_if<parser::Source>(&options.durations)) {
    std::vector<std::string> texts;
    SideRules(plan, table->name(), texts, options.expects_other_steps).set_durations(*table, task);
    append_warnings(texts, false, warnings);
  }
  if (has_durations(LoadOptions::Durations::cost)) set_cost_durations(plan, task);
  if (has_durations(LoadOptions::Durations::as_written)) set_written_durations(plan, written, task);
  // Steps with a duration follow each other without a gap, however short they are.
  for (const Step& step : task.steps) {
    if (step.duration > 0)
      task.epsilon = std::min(task.epsilon, std::max(step.duration, tolerance::least_epsilon));
  }
}

bool UserRules::knows_only_written_actions() const {
  return has_durations(LoadOptions::Durations::as_written) && !has_unit_durations(written);
}

std::vector<bool> UserRules::known_durations(const GroundPlan& plan) const {
  std::vector<bool> known(plan.size(), true);
  if (options.durations_of) {
    const std::vector<std::optional<Time>> durations = asked_durations(plan, options.durations_of);
    for (std::size_t step = 0; step < plan.size(); ++step)
      known[step] = durations[step].has_value();
  } else if (const auto* table = std::get_if<parser::Source>(&options.durations)) {
    std::vector<std::string> repeated;
    known = SideRules(plan, table->name(), repeated, options.expects_other_steps).listed(*table);
  }
  if (knows_only_written_actions()) {
    const std::vector<std::optional<std::size_t>> places = written_places(plan, written);
    for (std::size_t step = 0; step < plan.size(); ++step) known[step] = places[step].has_value();
  }
  return known;
}

void UserRules::constrain(const GroundPlan& plan, Task& task,
                          std::vector<Warning>& warnings) const {
  std::vector<std::string> dropped;
  if (const auto& file = options.non_concurrent)
    SideRules(plan, file->name(), dropped, options.expects_other_steps)
        .forbid_overlaps(parser::read_non_concurrent(*file), task);
  if (const auto& file = options.constraints)
    SideRules(plan, file->name(), dropped, options.expects_other_steps)
        .constrain(parser::read_constraints(*file), task);
  apply_stored_rules(plan, written, task, dropped);
  append_warnings(dropped, true, warnings);
  check_total_time(task);
}

std::shared_ptr<const Task> UserRules::completed(const GroundPlan& plan, Task task,
                                                 std::vector<Warning>& warnings) const {
  set_durations(plan, task, warnings);
  constrain(plan, task, warnings);
  return std::make_shared<const Task>(std::move(task));
}

}  // namespace loosen::grounding
