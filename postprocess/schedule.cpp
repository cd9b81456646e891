#include "loosen/postprocess/schedule.h"

#include "loosen/core/execution.h"
#include "loosen/postprocess/dppl.h"
#include "loosen/postprocess/makespan/sequencing.h"

namespace loosen {
namespace {

Solution search_schedule(const ParallelPlan& plan, const Schedule& start, const SearchOptions& options,
                         bool first_will_do) {
  // The order makes every linearisation valid, so only a plan with blocks still needs its conditions.
  Task task = *plan.task;
  if (plan.blocks.empty()) task.forget_conditions();
  task.add_precedences(plan.order);
  const sequencing::Answer answer = sequencing::shortest_sequence(task, by_start(start), options, first_will_do);
  Solution solution{plan, earliest_schedule(*plan.task, plan.order, answer.sequence), answer.optimality};
  if (!answer.feasible) fail_deadlines(solution, answer.optimality.proved, "this order");
  return solution;
}

}  // namespace

Solution shortest_schedule(const ParallelPlan& plan, const SearchOptions& options) {
  return search_schedule(plan, schedule_dppl(plan), options, false);
}

Solution feasible_schedule(const ParallelPlan& plan, const SearchOptions& options) {
  Schedule schedule = schedule_dppl(plan);
  if (lateness(*plan.task, schedule) == 0) return {plan, std::move(schedule)};
  return {plan, search_schedule(plan, schedule, options, true).schedule};
}

void fail_deadlines(const Solution& nearest, bool proved, const std::string& scope) {
  const Task& task = *nearest.plan.task;
  const auto end_of = [&](StepId step) { return nearest.schedule[step] + task.steps[step].duration; };
  StepId worst(0);
  for (const StepId step : task.step_ids()) {
    if (end_of(step) - task.steps[step].deadline > end_of(worst) - task.steps[worst].deadline) worst = step;
  }
  std::string text = proved ? "no schedule of " + scope + " meets the constraints; this is proved"
                            : "no schedule of " + scope + " was found within the constraints; one may still exist";
  if (proved && !task.exact) text += " for the conditions and effects as in the input";
  text += "\nIn the nearest one found, " + task.name(worst) + " ends at " + format_time(end_of(worst)) +
          ", after its deadline of " + format_time(task.steps[worst].deadline) + ", through this chain:";
  for (const StepId step : critical_chain(task, nearest.plan.order, nearest.schedule, worst)) {
    text += "\n  " + format_time(nearest.schedule[step]) + " to " + format_time(end_of(step)) + ": " + task.name(step);
    if (task.steps[step].release > 0 && task.steps[step].release == nearest.schedule[step])
      text += ", from its release time";
  }
  throw NoSchedule(text);
}

}  // namespace loosen
