#include "postprocess/improve/cheapest_insertion.h"

#include <cmath>
#include <queue>

#include "postprocess/improve/tuning.h"

namespace loosen::improving {

const std::vector<CheapestInsertion::Near>& CheapestInsertion::near(Literal location) {
  const auto [entry, is_new] = near_.try_emplace(location);
  std::vector<Near>& found = entry->second;
  if (!is_new) return found;
  const Table& table = worker_.table;
  const std::uint32_t predicate = table.atoms[atom_of(location)].symbol;
  using Entry = std::pair<float, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  // A million movements may lead to a few hundred locations, so only a shorter way is queued.
  std::unordered_map<std::size_t, float> shortest{{location, 0}};
  const auto reach = [&](Literal literal, float distance) {
    float& known = shortest.try_emplace(literal, HUGE_VALF).first->second;
    if (distance >= known) return;
    known = distance;
    queue.emplace(distance, literal);
  };
  for (queue.emplace(0, location); !queue.empty();) {
    const auto [distance, next] = queue.top();
    queue.pop();
    if (distance > shortest[next]) continue;
    found.push_back({distance, Literal(next)});
    if (found.size() == tuning::improve::most_near_locations || worker_.is_time_up()) break;
    for (const OperatorId op : worker_.index.achievers(Literal(next))) {
      if (!worker_.index.is_movement(op)) continue;
      for (const Literal left : worker_.index.changes(op)) {
        if (!is_positive(left) && table.atoms[atom_of(left)].symbol == predicate)
          reach(negation(left), static_cast<float>(distance + worker_.scorer.price(table[op])));
      }
      worker_.simulator.work += 4;
    }
  }
  return found;
}

std::size_t CheapestInsertion::best_place(OperatorId step, const Sequence& skeleton,
                                          std::size_t first, double noise) {
  std::vector<const std::vector<Near>*> locations;
  std::vector<Literal> others;
  for (const Literal need : worker_.table[step].needs) {
    if (worker_.index.is_location(need)) {
      locations.push_back(&near(need));
    } else {
      others.push_back(need);
    }
  }
  // The skeleton need not run, so its effects are taken for granted.
  State state = worker_.simulator.initial();
  std::pair best(HUGE_VAL, skeleton.size());
  for (std::size_t place = 0; place <= skeleton.size(); ++place) {
    if (place > 0) {
      for (const Literal literal : worker_.table[skeleton[place - 1]].effects)
        make_true(state, literal);
    }
    if (place < first || (place > first && worker_.index.is_movement(skeleton[place - 1])))
      continue;
    double distance = noise * worker_.random.unit();
    for (const std::vector<Near>* nearest : locations) {
      const auto here = std::ranges::find_if(
          *nearest, [&](const Near& one) { return holds(state, one.location); });
      distance += here == nearest->end() ? nearest->back().distance : here->distance;
      worker_.simulator.work += (here - nearest->begin()) / 8;
    }
    for (const Literal need : others) distance += holds(state, need) ? 0 : noise / 2;
    best = std::min(best, {distance, place});
  }
  worker_.simulator.work += 2 * skeleton.size();
  return best.second;
}

void CheapestInsertion::insert(const Sequence& steps, Sequence& skeleton) {
  const double noise =
      worker_.random.factor(tuning::improve::insertion_noise) * worker_.evaluator.mean_price();
  std::size_t first = 0;
  for (const OperatorId step : steps) {
    const std::size_t place = best_place(step, skeleton, first, noise);
    skeleton.insert(skeleton.begin() + static_cast<std::ptrdiff_t>(place), step);
    first = place + 1;
  }
}

}  // namespace loosen::improving
