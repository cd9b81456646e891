#include "postprocess/improve/routing/tour.h"

namespace loosen::improving {

Tour::Tour(Worker& worker)
    : worker_(worker),
      is_produced_(2 * worker.table.atoms.size()),
      producers_(2 * worker.table.atoms.size()) {}

void Tour::assign(const Sequence& stops) {
  stops_ = stops;
  suppliers_.clear();
  first_suppliers_.assign(1, 0);
  consumer_counts_.assign(size(), 0);
  consumers_.assign(size(), none);
  is_produced_.clear();
  for (Position stop = 0; stop < size(); ++stop) {
    for (const Literal need : worker_.table[stops_[stop]].needs) {
      if (!is_produced_.has(need)) continue;
      suppliers_.push_back(producers_[need]);
      ++consumer_counts_[producers_[need]];
      consumers_[producers_[need]] = stop;
    }
    first_suppliers_.push_back(suppliers_.size());
    for (const Literal change : worker_.index.changes(stops_[stop]))
      is_produced_.remove(negation(change));
    const std::optional<Literal> main_effect = worker_.index.main_effect(stops_[stop]);
    if (main_effect && !worker_.roads.is_place(*main_effect) && is_produced_.add(*main_effect))
      producers_[*main_effect] = stop;
  }
  worker_.simulator.work += 2 * stops.size();
}

}  // namespace loosen::improving
