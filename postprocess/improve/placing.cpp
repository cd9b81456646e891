#include "postprocess/improve/placing.h"

#include <cmath>
#include <queue>

#include "postprocess/improve/tuning.h"

namespace loosen::improving {

const std::vector<Placing::Near>& Placing::near(Literal position) {
  const auto [entry, is_new] = near_.try_emplace(position);
  std::vector<Near>& found = entry->second;
  if (!is_new) return found;
  const Table& table = shop_.table;
  const std::uint32_t predicate = table.atoms[atom_of(position)].symbol;
  using Entry = std::pair<float, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  // A million means may lead to a few hundred positions, so only a shorter way is queued.
  std::unordered_map<std::size_t, float> shortest{{position, 0}};
  const auto reach = [&](Literal literal, float distance) {
    float& known = shortest.try_emplace(literal, HUGE_VALF).first->second;
    if (distance >= known) return;
    known = distance;
    queue.emplace(distance, literal);
  };
  for (queue.emplace(0, position); !queue.empty();) {
    const auto [distance, next] = queue.top();
    queue.pop();
    if (distance > shortest[next]) continue;
    found.push_back({distance, Literal(next)});
    if (found.size() == tuning::improve::most_near_positions || shop_.is_time_up()) break;
    for (const OperatorId op : shop_.catalogue.achievers(Literal(next))) {
      if (!shop_.catalogue.is_means(op)) continue;
      for (const Literal left : shop_.catalogue.changes(op)) {
        if (!is_positive(left) && table.atoms[atom_of(left)].symbol == predicate)
          reach(negation(left), static_cast<float>(distance + shop_.judge.price(table[op])));
      }
      shop_.machine.work += 4;
    }
  }
  return found;
}

std::size_t Placing::best_place(OperatorId step, const Sequence& guide, std::size_t first,
                                double noise) {
  std::vector<const std::vector<Near>*> positions;
  std::vector<Literal> others;
  for (const Literal need : shop_.table[step].needs) {
    if (shop_.catalogue.is_position(need)) {
      positions.push_back(&near(need));
    } else {
      others.push_back(need);
    }
  }
  // The guide need not run, so its effects are taken for granted.
  State state = shop_.machine.initial();
  std::pair best(HUGE_VAL, guide.size());
  for (std::size_t place = 0; place <= guide.size(); ++place) {
    if (place > 0) {
      for (const Literal literal : shop_.table[guide[place - 1]].effects) make_true(state, literal);
    }
    if (place < first || (place > first && shop_.catalogue.is_means(guide[place - 1]))) continue;
    double distance = noise * shop_.random.unit();
    for (const std::vector<Near>* nearest : positions) {
      const auto here = std::ranges::find_if(
          *nearest, [&](const Near& one) { return holds(state, one.position); });
      distance += here == nearest->end() ? nearest->back().distance : here->distance;
      shop_.machine.work += (here - nearest->begin()) / 8;
    }
    for (const Literal need : others) distance += holds(state, need) ? 0 : noise / 2;
    best = std::min(best, {distance, place});
  }
  shop_.machine.work += 2 * guide.size();
  return best.second;
}

void Placing::insert(const Sequence& steps, Sequence& guide) {
  const double noise =
      shop_.random.factor(tuning::improve::placing_noise) * shop_.judge.mean_price();
  std::size_t first = 0;
  for (const OperatorId step : steps) {
    const std::size_t place = best_place(step, guide, first, noise);
    guide.insert(guide.begin() + static_cast<std::ptrdiff_t>(place), step);
    first = place + 1;
  }
}

}  // namespace loosen::improving
