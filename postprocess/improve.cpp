#include "postprocess/improve.h"

#include "core/errors.h"
#include "postprocess/improve/local_search.h"
#include "postprocess/improve/parts.h"
#include "postprocess/improve/tuning.h"

namespace loosen {
namespace {

using improving::Sequence;
using operators::Table;

/// A sequence that needs its table no more.
struct Calls {
  std::vector<operators::Call> steps;
  std::vector<Time> durations;
  Schedule starts;
  bool is_temporal = false;
};

Calls calls_of(const Sequence& sequence, const Table& table) {
  improving::Machine machine(table);
  improving::Timeline timeline(table);
  Calls calls;
  do {
    calls = {.is_temporal = table.is_temporal};
    improving::State state = machine.initial();
    for (const operators::OperatorId op : sequence) {
      machine.apply(op, state);
      const Time start = timeline.place(table[op], machine.outcome()).time;
      if (table[op].part == operators::Part::end) continue;
      calls.steps.push_back(table[op].call);
      calls.durations.push_back(machine.outcome().duration);
      calls.starts.push_back(start);
    }
  } while (timeline.starts_over());
  return calls;
}

Proposal proposal_of(const Calls& calls, ActionSpace& space) {
  std::vector<ActionId> actions;
  for (const operators::Call& call : calls.steps) actions.push_back(space.action_of(call));
  return {calls.is_temporal ? at_times(std::move(actions), calls.starts, calls.durations)
                            : in_sequence(std::move(actions)),
          calls.starts};
}

void search_parts(ActionSpace& space, const ActionPlan& plan, const improving::Aim& aim,
                  const SearchOptions& options, std::size_t most_operators, Proposals& proposals) {
  namespace tuned = tuning::improve;
  ActionPlan current = plan;
  improving::Parts parts(options.seed);
  TableScope scope{.most_operators = most_operators,
                   .is_cancelled = [&] { return options.expired(); },
                   .has_metric = aim.most_metric != HUGE_VAL};
  const SearchOptions::Clock::duration whole = options.deadline - SearchOptions::Clock::now();
  const auto share_of_whole = [&](double share) {
    SearchOptions limits = options;
    const auto time = std::chrono::duration_cast<SearchOptions::Clock::duration>(whole * share);
    limits.deadline = std::min(options.deadline, SearchOptions::Clock::now() + time);
    return limits;
  };
  const SearchOptions early = share_of_whole(tuned::early_share);
  std::optional<double> early_target;
  for (std::size_t idle_parts = 0; idle_parts < tuned::most_idle_parts && !options.expired();) {
    const SearchOptions grounding = options.share(tuned::grounding_share);
    scope.should_stop = [&] { return grounding.expired(); };
    const Table table = space.tabulate(current, scope);
    if (options.expired()) break;
    const bool is_whole = table.is_complete && scope.objects.empty();
    const improving::Knowledge knowledge(table);
    const std::optional<Sequence> start = first_sequence(knowledge, aim, options);
    if (!start && plan.is_temporal && scope.splitting != Splitting::all) {
      scope.splitting = scope.splitting == Splitting::none ? Splitting::envelopes : Splitting::all;
      continue;
    }
    if (!start && proposals.plans.empty() && !options.expired())
      proposals.obstacle =
          "the plan rests on timed literals, coinciding points or exact numbers in a way that the "
          "search cannot follow";
    if (!start) break;

    const std::vector<Sequence> found = better_sequences(
        knowledge, aim, *start, is_whole ? options : share_of_whole(tuned::part_share));
    for (const Sequence& sequence : found) {
      if (sequence == table.plan) continue;
      proposals.plans.emplace_back(
          [&space, calls = calls_of(sequence, table)] { return proposal_of(calls, space); });
    }
    if (is_whole || found.back().empty()) break;
    if (!early_target)
      early_target = (1 - aim.least_early_gain) * value_of(knowledge, aim, *start).objective;
    const bool is_slow = value_of(knowledge, aim, found.back()).objective > *early_target;
    if (aim.least_early_gain > 0 && early.expired() && is_slow) break;
    idle_parts = found.size() > 1 ? 0 : idle_parts + 1;
    if (found.back() != table.plan) current = proposals.plans.back()().plan;
    scope.objects = parts.after(table, found.back(), scope.most_operators);
    scope.most_operators = most_operators / tuned::part_divisor;
  }
}

}  // namespace

Proposals propose_improvements(ActionSpace& space, const ActionPlan& plan,
                               const improving::Aim& aim, const SearchOptions& options,
                               std::size_t most_operators) {
  constexpr std::size_t most_steps = tuning::improve::most_steps_for_orderings;
  if (aim.objective == Objective::orderings && plan.actions.size() > most_steps)
    return {.obstacle = "the plan has over " + std::to_string(most_steps) + " steps"};
  Proposals proposals;
  try {
    search_parts(space, plan, aim, options, most_operators, proposals);
  } catch (const LimitExceeded& error) {
    if (proposals.plans.empty()) proposals.obstacle = error.what();
  }
  return proposals;
}

}  // namespace loosen
