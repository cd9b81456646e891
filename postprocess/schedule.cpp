#include "postprocess/schedule.h"

#include "core/execution.h"
#include "postprocess/deadlines.h"
#include "postprocess/dppl.h"
#include "postprocess/makespan/sequencing.h"
#include "postprocess/search/tuning.h"

namespace loosen {
namespace {

/// A task whose valid sequences are the plan's executions, sorted by start.
Task scheduling_task(const ParallelPlan& plan) {
  // The order makes every linearisation valid, so only a plan with blocks still needs its
  // conditions.
  Task task = *plan.task;
  if (plan.blocks.empty()) task.forget_conditions();
  task.add_precedences(plan.order);
  return task;
}

Solution search_schedule(const ParallelPlan& plan, const Schedule& start,
                         const SearchOptions& options, bool first_will_do) {
  const Task task = scheduling_task(plan);
  const sequencing::Answer answer =
      sequencing::shortest_sequence(task, by_start(start), options, first_will_do);
  Solution solution{plan, earliest_schedule(*plan.task, plan.order, answer.sequence),
                    answer.optimality};
  if (answer.feasible) return solution;
  // Only `shortest_schedule` works on the order that the user gave.
  const std::string scope = first_will_do ? "the order that this method chose" : "this order";
  const std::optional<Choices> choices = choices_for_schedule(plan);
  throw NoSchedule(no_schedule_verdict(scope, answer.optimality.proved, choices) + "\n" +
                   missed_deadline(solution));
}

}  // namespace

std::optional<Choices> choices_for_schedule(const ParallelPlan& plan) {
  if (plan.task->exact) return std::nullopt;
  if (!plan.blocks.empty()) return plan.task->choices;
  const Choices choices = plan.task->choices.for_given_order();
  return choices.any() ? std::optional(choices) : std::nullopt;
}

Solution shortest_schedule(const ParallelPlan& plan, const SearchOptions& options) {
  return search_schedule(plan, schedule_dppl(plan), options, false);
}

Solution feasible_schedule(const ParallelPlan& plan, const SearchOptions& options) {
  Schedule schedule = schedule_dppl(plan);
  if (lateness(*plan.task, schedule) == 0) return {plan, std::move(schedule)};
  return {plan, search_schedule(plan, schedule, options, true).schedule};
}

Solution shortened(Solution solution, Time enough) {
  const ParallelPlan& plan = solution.plan;
  if (makespan(*plan.task, solution.schedule) <= enough) return solution;
  const sequencing::Sequence sequence =
      sequencing::improved_sequence(scheduling_task(plan), by_start(solution.schedule), enough,
                                    tuning::block_search::most_scheduling_slices);
  solution.schedule = earliest_schedule(*plan.task, plan.order, sequence);
  return solution;
}

void fail_deadlines(const Solution& nearest, bool proved, const std::string& scope) {
  const Task& task = *nearest.plan.task;
  const std::optional<Choices> choices = task.exact ? std::nullopt : std::optional(task.choices);
  throw NoSchedule(no_schedule_verdict(scope, proved, choices) + "\n" + missed_deadline(nearest));
}

}  // namespace loosen
