#include "postprocess/prune/subsequences.h"

#include "core/happening.h"
#include "core/tolerances.h"
#include "postprocess/search/techniques.h"

namespace loosen::pruning {

Subsequences::Subsequences(Simulation& simulated, const Trace& events, std::size_t steps,
                           const SearchOptions& limits)
    : simulation(simulated), trace(events), options(limits), best(steps, true), best_steps_(steps) {
  simulation.reset();
  for (const Event event : trace) {
    if (simulation.apply(event) == nullptr) throw InvalidPlan("the plan to prune does not run");
    costs_only_grow = costs_only_grow && simulation.cost() >= best_cost_;
    best_cost_ = simulation.cost();
  }
  for (const StepId step : Ids<StepId>(steps)) durations_.push_back(simulation.duration(step));
}

bool Subsequences::pass(std::size_t position, std::vector<bool>& kept) {
  const Point point = trace[position].point;
  const StepId step = step_of(point);
  if (!is_step(point) || kept[step]) {
    const bool starts = is_step(point) && is_start(point);
    if (simulation.apply({point, false}) == nullptr) {
      if (!starts) return false;
      kept[step] = false;
    } else if (starts && simulation.duration(step) != durations_[step]) {
      passed_over = true;
      return false;
    }
  }
  return !trace[position].ends_happening || simulation.end_happening();
}

bool Subsequences::is_better(double cost, std::size_t steps) const {
  const double noise = tolerance::cost_noise * std::abs(best_cost_);
  return cost < best_cost_ - noise || (cost <= best_cost_ + noise && steps < best_steps_);
}

/// Without some steps, a conditional effect may fire that conflicts with a point at the same time.
bool Subsequences::has_conflict(const std::vector<bool>& kept) {
  if (std::all_of(trace.begin(), trace.end(), [](Event event) { return event.ends_happening; }))
    return false;
  simulation.reset();
  Happening happening(kept.size());
  for (const Event event : trace) {
    if (!is_step(event.point) || kept[step_of(event.point)]) {
      const Step* footprint = simulation.apply({event.point, false});
      if (footprint == nullptr) return true;
      for (const Access access : footprint->accesses) {
        if (happening.add(event.point, access)) return true;
      }
    }
    if (!event.ends_happening) continue;
    simulation.end_happening();
    happening.clear();
  }
  return false;
}

bool Subsequences::finish_and_offer(std::size_t position, std::vector<bool> kept) {
  for (; position < trace.size(); ++position) {
    if (!pass(position, kept)) return false;
  }
  if (!simulation.reaches_goal()) return false;
  const auto steps = static_cast<std::size_t>(std::count(kept.begin(), kept.end(), true));
  if (!is_better(simulation.cost(), steps)) return false;
  const double cost = simulation.cost();
  if (has_conflict(kept) || (filter && !filter(kept))) {
    passed_over = true;
    return false;
  }
  best = std::move(kept);
  best_cost_ = cost;
  best_steps_ = steps;
  search::Turn::count_gain();
  return true;
}

}  // namespace loosen::pruning
