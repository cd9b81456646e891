#include "grounding/check/broken_rules.h"

#include "grounding/load/due_steps.h"
#include "grounding/load/side_rules.h"

namespace loosen::grounding {
namespace {

std::string due_text(const DueGoal& goal, const GroundPlan& plan) {
  return "the goal " + plan.name(goal.atom) + " is due at " + format_time(goal.time) + " (" +
         goal.rule->place + ")";
}

/// In a result, or without one in the input's own run.
template <class... AnySolution>
std::optional<std::string> late_goal(const InputPlan& input, const AnySolution&... solution) {
  const std::vector<DueGoal> goals = due_goals(input.ground, input.rules->problem.patterns);
  if (goals.empty()) return std::nullopt;
  const std::vector<Reached> reached = reached_in(goals, input, solution...);
  for (std::size_t goal = 0; goal < goals.size(); ++goal) {
    if (reached[goal].time > goals[goal].time)
      return due_text(goals[goal], input.ground) + ", but holds only from " +
             format_time(reached[goal].time);
  }
  return std::nullopt;
}

template <class AnySolution>
void require_rules_in(const InputPlan& input, const AnySolution& solution) {
  if (const std::optional<std::string> fault = forbidden_step(input)) throw NoSchedule(*fault);
  if (const std::optional<std::string> fault = late_goal(input, solution)) throw LateGoal(*fault);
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

std::optional<std::string> broken_rule(const InputPlan& input) {
  if (std::optional<std::string> fault = forbidden_step(input)) return fault;
  return late_goal(input);
}

void require_rules(const InputPlan& input, const Solution& solution) {
  require_rules_in(input, solution);
}

void require_rules(const InputPlan& input, const TemporalSolution& solution) {
  require_rules_in(input, solution);
}

std::string due_goals_behind(const std::string& message, const InputPlan& input) {
  const GroundPlan& plan = input.ground;
  const std::vector<DueGoal> goals = due_goals(plan, input.rules->problem.patterns);
  if (goals.empty()) return "";
  const std::vector<Reached> reached = reached_in(goals, input);
  std::string lines;
  for (std::size_t goal = 0; goal < goals.size(); ++goal) {
    const std::optional<Point> point = reached[goal].point;
    if (!point || step_of(*point) >= plan.size()) continue;
    if (message.find(plan.name(step_of(*point))) == std::string::npos) continue;
    lines += "\nThe deadline of " + plan.label(step_of(*point)) + " is there because " +
             due_text(goals[goal], plan) + ".";
  }
  return lines;
}

}  // namespace loosen::grounding
