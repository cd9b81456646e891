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

void set_written_durations(const GroundPlan& plan, const parser::PlanSyntax& written, Task& task) {
  const double unwritten = written.has_times() ? 0 : 1;
  for (const StepId id : task.step_ids()) {
    const std::optional<std::size_t> place = plan.steps()[id].written;
    task.steps[id].duration =
        to_time(place ? written.steps[*place].duration.value_or(unwritten) : unwritten);
  }
}

}  // namespace

void append_warnings(const std::vector<std::string>& texts, bool drop_constraints,
                     std::vector<Warning>& warnings) {
  for (const std::string& text : texts) warnings.push_back({text, drop_constraints});
}

void UserRules::set_durations(const GroundPlan& plan, Task& task,
                              std::vector<Warning>& warnings) const {
  if (const auto* table = std::get_if<parser::Source>(&options.durations)) {
    std::vector<std::string> texts;
    SideRules(plan, table->name(), texts)
        .set_durations(parser::read_durations(*table, plan.syntax().action_names), task);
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

void UserRules::constrain(const GroundPlan& plan, Task& task,
                          std::vector<Warning>& warnings) const {
  std::vector<std::string> dropped;
  if (const auto& file = options.non_concurrent)
    SideRules(plan, file->name(), dropped)
        .forbid_overlaps(parser::read_non_concurrent(*file), task);
  if (const auto& file = options.constraints)
    SideRules(plan, file->name(), dropped).constrain(parser::read_constraints(*file), task);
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
