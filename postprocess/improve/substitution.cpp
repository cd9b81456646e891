#include "postprocess/improve/substitution.h"

namespace loosen::improving {
namespace {

operators::Call substituted(operators::Call call, const Substitution& substitution) {
  for (ObjectId& object : call.arguments) {
    if (object == substitution.from) {
      object = substitution.to;
    } else if (substitution.swaps && object == substitution.to) {
      object = substitution.from;
    }
  }
  return call;
}

}  // namespace

std::optional<Substitution> Substitution::random(OperatorId step, Workshop& shop) {
  constexpr int tries_for_an_agent = 3;
  const std::vector<ObjectId>& arguments = shop.table[step].call.arguments;
  if (arguments.empty()) return std::nullopt;
  std::size_t place = 0;
  for (int tries = 0; tries < tries_for_an_agent; ++tries) {
    place = shop.random.below(arguments.size());
    const ObjectId object = arguments[place];
    const bool can_change = shop.catalogue.alternatives(step, place).size() > 1;
    if (can_change && shop.catalogue.is_agent(object)) break;
  }
  const std::span<const ObjectId> others = shop.catalogue.alternatives(step, place);
  if (others.size() < 2) return std::nullopt;
  ObjectId other = others[shop.random.below(others.size() - 1)];
  if (other == arguments[place]) other = others.back();
  return Substitution{arguments[place], other};
}

std::optional<OperatorId> Substitution::apply(OperatorId step, Workshop& shop) const {
  const Catalogue& catalogue = shop.catalogue;
  const operators::Call& old = shop.table[step].call;
  const operators::Call call = substituted(old, *this);
  shop.machine.work += 3;
  if (call == old) return step;
  if (const std::optional<OperatorId> exact = catalogue.find_operator(call)) return exact;
  const std::optional<Literal> purpose = catalogue.purpose(step);
  if (!purpose || catalogue.is_means(step)) return std::nullopt;
  const std::optional<Atom> atom =
      catalogue.is_goal(*purpose)
          ? atom_of(*purpose)
          : catalogue.find_atom(substituted(shop.table.atoms[atom_of(*purpose)], *this));
  if (!atom) return std::nullopt;

  std::optional<OperatorId> nearest;
  double best = 0;
  for (const OperatorId other : catalogue.achievers(literal_of(*atom, is_positive(*purpose)))) {
    const operators::Call& candidate = shop.table[other].call;
    ++shop.machine.work;
    if (candidate.symbol != call.symbol) continue;
    double likeness = shop.random.unit();
    for (std::size_t place = 0; place < call.arguments.size(); ++place) {
      if (candidate.arguments[place] == call.arguments[place]) {
        likeness += 1;
      } else if (call.arguments[place] != old.arguments[place]) {
        likeness = -HUGE_VAL;
      }
    }
    if (likeness <= best) continue;
    best = likeness;
    nearest = other;
  }
  return nearest;
}

}  // namespace loosen::improving
