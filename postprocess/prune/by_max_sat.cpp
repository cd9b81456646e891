// A variable for each step says whether it stays, and one after each change of a literal says
// whether it holds. A literal may hold only if it held before or its producer stays, and never
// after a threat that stays. So the models are the subsequences that are valid in the task, among
// them all that are valid in the simulation, and the least weight of a model is a lower bound. A
// model counts as a solution only once the simulation has run it.
#include "core/uses.h"
#include "postprocess/prune/subsequences.h"
#include "postprocess/search/max_sat.h"

namespace loosen::pruning {
namespace {

using search::Lit;
using search::MaxSat;
using search::Sat;

void encode(const Task& task, const std::vector<StepId>& sequence, const std::vector<Lit>& stays,
            Sat& sat) {
  const Lists<Use> uses = uses_by_literal(task, sequence);
  const std::vector<bool> is_goal = goal_flags(task);
  for (const Literal literal : task.literals()) {
    std::span<const Use> relevant = uses[literal];
    while (!is_goal[literal] && !relevant.empty() && !relevant.back().consumes)
      relevant = relevant.first(relevant.size() - 1);
    Lit holds = task.initial[literal] ? Sat::yes : Sat::no;
    for (const Use& use : relevant) {
      const Lit step = stays[use.step];
      if (use.consumes) sat.add({-step, holds});
      if (!use.produces && !use.threatens) continue;
      const Lit next = sat.fresh();
      sat.add({-next, holds, use.produces ? step : Sat::no});
      if (use.threatens) sat.add({-next, -step});
      holds = next;
    }
    if (is_goal[literal]) sat.add({holds});
  }
}

}  // namespace

bool cheapest_by_max_sat(Subsequences& plan, const Task& task) {
  // A step weighs its cost in millionths, scaled so that the count of steps only breaks ties.
  const auto scale = static_cast<double>(task.size() + 1);
  double total = 0;
  for (const Step& step : task.steps) {
    // A weight that was rounded would prove nothing.
    if (std::round(step.cost * time_unit) / time_unit != step.cost) return false;
    total += step.cost * time_unit * scale;
  }
  if (!plan.costs_only_grow || total > 1e18) return false;

  const search::Bounds bounds(Objective::makespan, plan.options);
  Sat sat(bounds);
  MaxSat max_sat(sat);
  std::vector<Lit> stays;
  std::vector<std::int64_t> weights;
  for (const Step& step : task.steps) {
    weights.push_back(std::llround(step.cost * time_unit) * static_cast<std::int64_t>(scale) + 1);
    max_sat.add_cost(stays.emplace_back(sat.fresh()), weights.back());
  }
  std::vector<StepId> sequence;
  for (const Event event : plan.trace) sequence.push_back(step_of(event.point));
  encode(task, sequence, stays, sat);

  const auto weight_of_best = [&] {
    std::int64_t weight = 0;
    for (const StepId step : task.step_ids()) weight += plan.best[step] ? weights[step] : 0;
    return weight;
  };
  for (std::int64_t upper = weight_of_best(); max_sat.lower() < upper;) {
    const search::Turn turn(search::Technique::prune_max_sat, plan.options);
    const MaxSat::State state = max_sat.advance();
    if (plan.options.expired() || state == MaxSat::State::impossible) return false;
    if (state == MaxSat::State::working) continue;
    std::vector<bool> kept;
    for (const Lit lit : stays) kept.push_back(sat.is_true(lit));
    plan.simulation.reset();
    plan.finish_and_offer(0, std::move(kept));
    upper = weight_of_best();
    if (state == MaxSat::State::optimum) return max_sat.lower() == upper;
    max_sat.relax();
  }
  return true;
}

}  // namespace loosen::pruning
