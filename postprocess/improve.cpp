#include "postprocess/improve.h"

#include "core/errors.h"
#include "postprocess/improve/local_search.h"
#include "postprocess/improve/subtask_sampler.h"
#include "postprocess/improve/tuning.h"

namespace loosen {
namespace {

using operators::Table;
using planning::Sequence;

/// A sequence that needs its table no more.
struct Calls {
  std::vector<operators::Call> steps;
  std::vector<Time> durations;
  Schedule starts;
  bool is_temporal = false;
};

Calls calls_of(const Sequence& sequence, const Table& table) {
  planning::Simulator simulator(table);
  planning::ListScheduler scheduler(table);
  Calls calls;
  do {
    calls = {.is_temporal = table.is_temporal};
    planning::State state = simulator.initial();
    for (const operators::OperatorId op : sequence) {
      simulator.apply(op, state);
      const Time start = scheduler.place(table[op], simulator.outcome()).time;
      if (table[op].part == operators::Part::end) continue;
      calls.steps.push_back(table[op].call);
      calls.durations.push_back(simulator.outcome().duration);
      calls.starts.push_back(start);
    }
  } while (scheduler.starts_over());
  return calls;
}

Proposal proposal_of(const Calls& calls, ActionSpace& space) {
  std::vector<ActionId> actions;
  for (const operators::Call& call : calls.steps) actions.push_back(space.action_of(call));
  return {calls.is_temporal ? at_times(std::move(actions), calls.starts, calls.durations)
                            : in_sequence(std::move(actions)),
          calls.starts};
}

void search_subtasks(ActionSpace& space, const ActionPlan& plan,
                     const improving::Criteria& criteria, const SearchOptions& options,
                     std::size_t most_operators, Proposals& proposals) {
  namespace tuned = tuning::improve;
  ActionPlan current = plan;
  improving::SubtaskSampler subtasks(options.seed);
  TableScope scope{.most_operators = most_operators,
                   .is_cancelled = [&] { return options.expired(); },
                   .has_metric = criteria.most_metric != HUGE_VAL};
  const SearchOptions::Budget whole = options.left();
  const SearchOptions early = options.share(tuned::early_share, whole);
  std::optional<double> early_target;
  for (std::size_t idle_subtasks = 0;
       idle_subtasks < tuned::most_idle_subtasks && !options.expired();) {
    const SearchOptions grounding = options.share(tuned::grounding_share);
    scope.should_stop = [&] { return grounding.expired(); };
    const Table table = in_turn(search::Technique::grounding, options,
                                [&] { return space.tabulate(current, scope); });
    if (options.expired()) break;
    const bool is_last = (table.is_complete && scope.objects.empty()) ||
                         !is_on(search::Technique::subtasks, options);
    const planning::PlanningTask task(table);
    const std::optional<Sequence> start = improving::first_sequence(task, criteria, options);
    if (!start && plan.is_temporal && scope.splitting != Splitting::all) {
      scope.splitting = scope.splitting == Splitting::none ? Splitting::envelopes : Splitting::all;
      continue;
    }
    if (!start && proposals.plans.empty() && !options.expired())
      proposals.obstacle =
          "the plan rests on timed literals, simultaneous starts and ends, or exact numbers in a "
          "way that the search cannot follow";
    if (!start) break;

    const std::vector<Sequence> found = improving::better_sequences(
        task, criteria, *start, is_last ? options : options.share(tuned::subtask_share, whole));
    for (const Sequence& sequence : found) {
      if (sequence == table.plan) continue;
      proposals.plans.emplace_back(
          [&space, calls = calls_of(sequence, table)] { return proposal_of(calls, space); });
    }
    if (is_last || found.back().empty()) break;
    if (!early_target)
      early_target = (1 - criteria.least_early_gain) * value_of(task, criteria, *start).objective;
    const bool is_slow = value_of(task, criteria, found.back()).objective > *early_target;
    if (criteria.least_early_gain > 0 && early.expired() && is_slow) break;
    idle_subtasks = found.size() > 1 ? 0 : idle_subtasks + 1;
    if (found.back() != table.plan) current = proposals.plans.back()().plan;
    scope.objects = subtasks.after(table, found.back(), scope.most_operators);
    scope.most_operators = most_operators / tuned::subtask_divisor;
  }
}

}  // namespace

Proposals propose_improvements(ActionSpace& space, const ActionPlan& plan,
                               const improving::Criteria& criteria, const SearchOptions& options,
                               std::size_t most_operators) {
  constexpr std::size_t most_steps = tuning::improve::most_steps_for_orderings;
  if (criteria.objective == Objective::orderings && plan.actions.size() > most_steps)
    return {.obstacle = "the plan has over " + std::to_string(most_steps) + " steps"};
  Proposals proposals;
  try {
    search_subtasks(space, plan, criteria, options, most_operators, proposals);
  } catch (const LimitExceeded& error) {
    if (proposals.plans.empty()) proposals.obstacle = error.what();
  }
  return proposals;
}

}  // namespace loosen
