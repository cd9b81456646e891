#include "postprocess/improve/weighting.h"

namespace loosen::improving {

float Weighting::noise_of(std::size_t id) const {
  constexpr Word golden_ratio = 0x9E3779B97F4A7C15U;
  Word code = (id + salt) * golden_ratio;
  code = (code ^ code >> 32U) * golden_ratio;
  return noise * static_cast<float>(code >> 40U) * 0x1p-24F;
}

Weighting Weighting::random(Worker& worker) {
  namespace tuned = tuning::improve;
  const double step_price = worker.random.factor(tuned::step_price) * worker.evaluator.mean_price();
  Weighting weighting{.step_price = static_cast<float>(step_price),
                      .noise = static_cast<float>(worker.random.factor(tuned::noise)),
                      .salt = worker.random.below(UINT32_MAX)};
  if (worker.scorer.distance)
    weighting.old_step_share = static_cast<float>(worker.random.factor(tuned::old_step_share));
  return weighting;
}

std::optional<Sequence> find_path(Query query, const ObjectFilter& filter,
                                  const Weighting& weighting, const ListScheduler& before,
                                  Worker& worker) {
  query.pricing = &worker.scorer.price;
  query.looks_ahead = query.looks_ahead && worker.uses(search::Technique::lookahead);
  return worker.planner.find(query, [&](OperatorId id) -> float {
    if (!filter.allows(id) || weighting.banned == id) return 0;
    const Operator& op = worker.table[id];
    if (!query.allows_schema_of(op)) return 0;
    double weight = worker.scorer.price(id) + weighting.step_price;
    weight *= 1 + weighting.noise_of(id);
    if (worker.scorer.distance && worker.scorer.distance->is_old(id))
      weight *= weighting.old_step_share;
    if (weighting.waiting_weight > 0) {
      const Time wait = std::max<Time>(before.earliest(op) - weighting.free_until, 0);
      weight += weighting.waiting_weight * to_units(wait);
    }
    worker.simulator.work += 3;
    return static_cast<float>(weight);
  });
}

}  // namespace loosen::improving
