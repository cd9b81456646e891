#include "grounding/check/broken_rules.h"

#include "core/execution.h"
#include "grounding/load/due_goals.h"
#include "grounding/load/side_rules.h"
#include "grounding/simulate/pddl_simulation.h"
#include "grounding/simulate/timed_run.h"
#include "loosen/invariant.h"

namespace loosen::grounding {
namespace {

std::string due_text(const DueGoal& goal, const GroundPlan& plan) {
  return "the goal " + plan.name(goal.atom) + " is due at " + format_time(goal.time) + " (" +
         goal.rule->place + ")";
}

Trace trace_at(const GroundPlan& plan, const Schedule& starts, const std::vector<Time>& durations) {
  Trace trace;
  if (!plan.is_temporal()) {
    for (const StepId step : by_start(starts)) trace.push_back({start_of(step)});
    return trace;
  }
  std::vector<Timing> timings;
  for (std::size_t step = 0; step < plan.size(); ++step)
    timings.push_back({starts[step], durations[step], tolerance::kept_duration});
  return run_timed(plan, timings).trace;
}

/// By goal: the time from which it holds. An instantaneous step that is given a duration has its
/// effects at its end.
std::vector<Time> reached_at(const std::vector<DueGoal>& goals, const GroundPlan& plan,
                             const Trace& trace, const Schedule& starts,
                             const std::vector<Time>& durations) {
  std::vector<Time> times(2 * plan.size() + plan.model().timed.size());
  for (const StepId step : Ids<StepId>(plan.size())) {
    times[end_of(step)] = starts[step] + durations[step];
    times[start_of(step)] = plan.is_temporal() ? starts[step] : times[end_of(step)];
  }
  for (const auto& [time, point] : timed_points(plan)) times[point] = time;

  std::vector<Time> since(plan.model().atoms.size(), never);
  for (const DueGoal& goal : goals) {
    if (plan.model().initial.holds[positive(goal.atom)] != 0) since[goal.atom] = 0;
  }
  const auto simulation = make_simulation(plan, durations, tolerance::kept_duration);
  for (const Event event : trace) {
    const Step* footprint = simulation->apply(event);
    LOOSEN_ASSERT(footprint != nullptr);
    for (const Literal literal : footprint->produces) {
      Time& own = since[atom_of(literal)];
      own = is_positive(literal) ? std::min(own, times[event.point]) : never;
    }
  }
  std::vector<Time> reached;
  for (const DueGoal& goal : goals) reached.push_back(since[goal.atom]);
  return reached;
}

}  // namespace

std::optional<std::string> forbidden_step(const InputPlan& input) {
  using parser::SideRule;
  const std::vector<SideRule>& patterns = input.rules->problem.patterns;
  if (std::ranges::count(patterns, SideRule::Kind::forbid, &SideRule::kind) == 0)
    return std::nullopt;
  const std::vector<const SideRule*> rules = SideRules(input.ground, patterns).prohibitions();
  for (const StepId step : Ids<StepId>(rules.size())) {
    if (rules[step] != nullptr)
      return input.ground.place(step) + " is forbidden by " + rules[step]->place;
  }
  return std::nullopt;
}

std::vector<Time> durations_of(const Task& task) {
  std::vector<Time> durations;
  for (const Step& step : task.steps) durations.push_back(step.duration);
  return durations;
}

std::optional<std::string> broken_rule(const InputPlan& input, const Schedule& starts,
                                       const std::vector<Time>& durations) {
  if (std::optional<std::string> fault = forbidden_step(input)) return fault;
  const GroundPlan& plan = input.ground;
  const std::vector<DueGoal> goals = due_goals(plan, input.rules->problem.patterns);
  if (goals.empty()) return std::nullopt;
  // The input's own times may be rounded.
  const bool is_as_loaded = input.temporal() != nullptr && &starts == &input.starts;
  const Trace trace = is_as_loaded ? input.temporal()->trace : trace_at(plan, starts, durations);
  const std::vector<Time> reached = reached_at(goals, plan, trace, starts, durations);
  for (std::size_t goal = 0; goal < goals.size(); ++goal) {
    if (reached[goal] > goals[goal].time)
      return due_text(goals[goal], plan) + ", but holds only from " + format_time(reached[goal]);
  }
  return std::nullopt;
}

std::string due_goals_behind(const std::string& message, const InputPlan& input) {
  std::string lines;
  Task task = input.task();
  for (const DueGoal& goal : due_goals(input.ground, input.rules->problem.patterns)) {
    for (const StepId step : bind_due_goal(goal, input.ground, task)) {
      if (message.find(input.ground.name(step)) == std::string::npos) continue;
      lines += "\nThe deadline of " + input.ground.label(step) + " is there because " +
               due_text(goal, input.ground) + ".";
    }
  }
  return lines;
}

}  // namespace loosen::grounding
