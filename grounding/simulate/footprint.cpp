#include "grounding/simulate/footprint.h"

#include "core/lists.h"
#include "grounding/instantiate/arithmetic.h"

namespace loosen::grounding {

Step footprint(const GroundPlan& plan, const Snap& snap, std::span<const Atom> reads,
               std::span<const std::uint32_t> fired) {
  Step step;
  std::size_t updates = 0;
  for (const std::uint32_t index : fired) {
    const GroundEffect& effect = snap.effects[index];
    step.produces.insert(step.produces.end(), effect.literals.begin(), effect.literals.end());
    updates += effect.updates.size();
  }
  step.accesses.reserve(reads.size() + step.produces.size() + updates);
  for (const Atom atom : reads) step.accesses.push_back({atom, Mode::read});
  for (const Literal literal : step.produces) {
    step.accesses.push_back({atom_of(literal), is_positive(literal) ? Mode::add : Mode::remove});
    for (const Atom summary : plan.summaries_of(atom_of(literal)))
      step.accesses.push_back({summary, Mode::add});
  }
  for (const std::uint32_t index : fired) {
    for (const GroundUpdate& update : snap.effects[index].updates) {
      step.accesses.push_back(
          {update.fluent, is_additive(update.assignment) ? Mode::add : Mode::exclusive});
    }
  }
  merge_accesses(step.accesses);
  // An atom's positive literal sorts first, and is the one kept.
  std::sort(step.produces.begin(), step.produces.end());
  const auto same_atom = [](Literal a, Literal b) { return atom_of(a) == atom_of(b); };
  step.produces.erase(std::unique(step.produces.begin(), step.produces.end(), same_atom),
                      step.produces.end());
  step.threatens.resize(step.produces.size());
  std::transform(step.produces.begin(), step.produces.end(), step.threatens.begin(), negation);
  return step;
}

void cover_consumed(Step& step) {
  for (const Literal literal : step.consumes)
    step.accesses.push_back({atom_of(literal), Mode::read});
  merge_accesses(step.accesses);
}

}  // namespace loosen::grounding
