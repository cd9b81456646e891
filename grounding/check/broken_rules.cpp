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
std::optional<InvalidPlan> late_goal(const InputPlan& input, const AnySolution&... solution) {
  const std::vector<DueGoal> goals = due_goals(input.ground, input.rules->problem.patterns);
  if (goals.empty()) return std::nullopt;
  const std::vector<Reached> reached = reached_in(goals, input, solution...);
  for (std::size_t goal = 0; goal < goals.size(); ++goal) {
    const auto [time, point] = reached[goal];
    if (time <= goals[goal].time) continue;
    const bool is_by_step = point && step_of(*point) < input.ground.size();
    Fault fault = is_by_step ? input.ground.fault_at(step_of(*point), FaultKind::rule)
                             : Fault{FaultKind::rule};
    const std::string lateness = "holds only from " + format_time(time);
    if (input.temporal() != nullptr) fault.time = time;
    fault.unmet = {{input.ground.name(goals[goal].atom), lateness}};
    return InvalidPlan(due_text(goals[goal], input.ground) + ", but " + lateness, fault);
  }
  return std::nullopt;
}

template <class AnySolution>
void require_rules_in(const InputPlan& input, const AnySolution& solution) {
  if (const auto fault = forbidden_step(input)) throw NoSchedule(fault->what());
  if (const auto fault = late_goal(input, solution)) throw LateGoal(fault->what());
}

}  // namespace

std::optional<InvalidPlan> forbidden_step(const InputPlan& input) {
  using parser::SideRule;
  const std::vector<SideRule>& patterns = input.rules->problem.patterns;
  if (std::ranges::count(patterns, SideRule::Kind::forbid, &SideRule::kind) == 0)
    return std::nullopt;
  const std::vector<const SideRule*> rules = SideRules(input.ground, patterns).prohibitions();
  for (const StepId step : Ids<StepId>(rules.size())) {
    if (rules[step] == nullptr) continue;
    return InvalidPlan(input.ground.place(step) + " is forbidden by " + rules[step]->place,
                       input.ground.fault_at(step, FaultKind::rule));
  }
  return std::nullopt;
}

std::optional<InvalidPlan> broken_rule(const InputPlan& input) {
  if (std::optional<InvalidPlan> fault = forbidden_step(input)) return fault;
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
