#include "postprocess/prune.h"

#include <utility>

#include "postprocess/prune/subsequences.h"
#include "postprocess/search/techniques.h"
#include "postprocess/search/tuning.h"

namespace loosen {
namespace {

/// Leaves out each step in turn, with every later step that then cannot start, and keeps the cut if
/// the goal holds.
void eliminate_greedily(pruning::Subsequences& plan) {
  if (!is_on(search::Technique::prune_greedy, plan.options)) return;
  const search::Turn turn(search::Technique::prune_greedy, plan.options);
  Simulation& simulation = plan.simulation;
  for (bool removed = true; std::exchange(removed, false);) {
    simulation.reset();
    for (std::size_t position = 0; position < plan.trace.size() && !plan.options.expired();
         ++position) {
      const Point point = plan.trace[position].point;
      if (plan.is_step(point) && is_start(point) && plan.best[step_of(point)]) {
        const std::string state = simulation.save();
        const double cost = simulation.cost();
        std::vector<bool> kept = plan.best;
        kept[step_of(point)] = false;
        removed = plan.finish_and_offer(position, std::move(kept)) || removed;
        simulation.restore(state, cost);
      }
      plan.pass(position, plan.best);
    }
  }
}

}  // namespace

Pruning prune(Simulation& simulation, const Trace& trace, std::size_t steps, const Task* exact,
              const SearchOptions& options, const PruningFilter& filter) {
  pruning::Subsequences plan(simulation, trace, steps, options);
  plan.filter = filter;
  if (exact == nullptr || steps <= tuning::pruning::most_steps_greedy_first)
    eliminate_greedily(plan);
  const auto proves = [&](search::Technique technique, const auto& find_cheapest) {
    if (!is_on(technique, options)) return false;
    const search::Turn turn(technique, options);
    if (!find_cheapest()) return false;
    search::Turn::count_proof();
    return true;
  };
  bool proved = exact != nullptr && proves(search::Technique::prune_max_sat,
                                           [&] { return cheapest_by_max_sat(plan, *exact); });
  if (!proved && exact != nullptr) eliminate_greedily(plan);
  // MaxSAT also ends without a proof if its optimum fails the simulation, as it may over a numeric
  // goal.
  if (!proved)
    proved = proves(search::Technique::prune_states, [&] { return cheapest_by_states(plan); });
  return {plan.best, proved};
}

PrunedPlan prune(ActionSpace& space, const ActionPlan& plan, const SearchOptions& options,
                 const PruningFilter& filter) {
  if (options.expired()) return {plan, {std::vector<bool>(plan.actions.size(), true)}};
  // Without choices, the task's conditions are the actions' own, so they hold in every valid
  // subsequence.
  const std::optional<Task> task =
      plan.is_temporal ? std::nullopt : std::optional(space.compile(plan));
  const Task* exact = task && task->exact ? &*task : nullptr;
  Pruning pruning =
      prune(*space.simulate(plan), plan.trace, plan.actions.size(), exact, options, filter);
  ActionPlan rest = subplan(plan, pruning.kept);
  return {std::move(rest), std::move(pruning)};
}

}  // namespace loosen
