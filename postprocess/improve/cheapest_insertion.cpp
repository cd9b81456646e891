#include "postprocess/improve/cheapest_insertion.h"

#include "postprocess/improve/tuning.h"

namespace loosen::improving {
namespace {

/// By position: what the visit would add to its vehicle's way there. Past a limit on the work, it
/// adds nothing.
void add_detours(const Visit& visit, const Sequence& skeleton, std::vector<double>& detours,
                 Worker& worker) {
  const std::uint64_t last_work = worker.simulator.work + tuning::improve::most_insertion_work;
  Place before = worker.roads.starts()[visit.vehicle];
  Position first = 0;
  const auto add_leg = [&](Position last, Place after) {
    const double detour = worker.navigator.detour(before, visit, after);
    for (; first <= last; ++first) detours[first] += detour;
  };
  for (Position step = 0; step < skeleton.size(); ++step) {
    if (worker.simulator.work > last_work) return;
    if (worker.roads.is_road(skeleton[step])) continue;
    for (const Visit& other : worker.roads.visits(skeleton[step])) {
      if (other.vehicle != visit.vehicle) continue;
      add_leg(step, other.from);
      before = other.to;
    }
  }
  add_leg(skeleton.size(), worker.roads.destinations()[visit.vehicle]);
  worker.simulator.work += skeleton.size();
}

Position best_place(OperatorId step, const Sequence& skeleton, Position first, double noise,
                    Worker& worker) {
  std::vector<double> detours(skeleton.size() + 1);
  for (const Visit& visit : worker.roads.visits(step))
    add_detours(visit, skeleton, detours, worker);
  std::vector<Literal> others = worker.table[step].needs;
  std::erase_if(others, [&](Literal need) { return worker.roads.is_place(need); });

  // The skeleton need not run, so its effects are taken for granted.
  State state = worker.simulator.initial();
  std::pair<double, Position> best(HUGE_VAL, skeleton.size());
  for (Position place = 0; place <= skeleton.size(); ++place) {
    if (place > 0) {
      for (const Literal literal : worker.table[skeleton[place - 1]].effects)
        make_true(state, literal);
    }
    if (place < first || (place > first && worker.index.is_movement(skeleton[place - 1]))) continue;
    double distance = detours[place] + noise * worker.random.unit();
    for (const Literal need : others) distance += holds(state, need) ? 0 : noise / 2;
    best = std::min(best, {distance, place});
  }
  worker.simulator.work += 2 * skeleton.size();
  return best.second;
}

}  // namespace

Position insert_cheapest(const Sequence& steps, Sequence& skeleton, Worker& worker) {
  const double noise =
      worker.random.factor(tuning::improve::insertion_noise) * worker.evaluator.mean_price();
  Position first = 0;
  for (const OperatorId step : steps) {
    if (first > 0 && worker.is_time_up()) break;
    first = best_place(step, skeleton, first, noise, worker);
    skeleton.insert(skeleton.begin() + first++, step);
  }
  return first;
}

}  // namespace loosen::improving
