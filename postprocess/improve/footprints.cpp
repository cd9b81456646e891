#include "postprocess/improve/footprints.h"

#include "loosen/invariant.h"

namespace loosen::improving {

void Footprints::take(const Sequence& plan, Simulator& simulator) {
  literals_.clear();
  starts_.assign(1, 0);
  State state = simulator.initial();
  for (const OperatorId id : plan) {
    const Operator& op = simulator.table()[id];
    literals_.insert(literals_.end(), op.needs.begin(), op.needs.end());
    if (!op.stages.empty()) {
      const operators::Stage& start = op.stages.front();
      simulator.add_witness(state, {.formulas = start.condition.formulas}, literals_);
      for (const operators::Effect& effect : start.effects)
        simulator.add_witness(state, effect.condition, literals_);
    }
    end_list();

    const bool applies = simulator.apply(id, state);
    LOOSEN_ASSERT(applies);
    const auto add_effects = [&](const std::vector<Literal>& literals) {
      for (const Literal literal : literals) {
        if (holds(state, literal) && std::ranges::count(op.needs, literal) == 0)
          literals_.push_back(literal);
      }
    };
    add_effects(op.effects);
    for (const operators::Effect* effect : simulator.outcome().fired) add_effects(effect->literals);
    end_list();
  }
  simulator.add_witness(state, simulator.table().goal, literals_);
  end_list();
  end_list();
  simulator.work += literals_.size() / 2;
}

}  // namespace loosen::improving
