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

std::optional<Substitution> Substitution::random(OperatorId step, Worker& worker) {
  constexpr int tries_for_an_agent = 3;
  const std::vector<ObjectId>& arguments = worker.table[step].call.arguments;
  if (arguments.empty()) return std::nullopt;
  std::size_t place = 0;
  for (int tries = 0; tries < tries_for_an_agent; ++tries) {
    place = worker.random.below(arguments.size());
    const ObjectId object = arguments[place];
    const bool can_change = worker.index.alternatives(step, place).size() > 1;
    if (can_change && worker.index.is_agent(object)) break;
  }
  const std::span<const ObjectId> others = worker.index.alternatives(step, place);
  if (others.size() < 2) return std::nullopt;
  ObjectId other = others[worker.random.below(others.size() - 1)];
  if (other == arguments[place]) other = others.back();
  return Substitution{arguments[place], other};
}

std::optional<OperatorId> Substitution::apply(OperatorId step, Worker& worker) const {
  const OperatorIndex& index = worker.index;
  const operators::Call& old = worker.table[step].call;
  const operators::Call call = substituted(old, *this);
  worker.simulator.work += 3;
  if (call == old) return step;
  if (const std::optional<OperatorId> exact = index.find_operator(call)) return exact;
  const std::optional<Literal> main_effect = index.main_effect(step);
  if (!main_effect || index.is_movement(step)) return std::nullopt;
  const std::optional<Atom> atom =
      index.is_goal(*main_effect)
          ? atom_of(*main_effect)
          : index.find_atom(substituted(worker.table.atoms[atom_of(*main_effect)], *this));
  if (!atom) return std::nullopt;

  std::optional<OperatorId> nearest;
  double best = 0;
  for (const OperatorId other : index.achievers(literal_of(*atom, is_positive(*main_effect)))) {
    const operators::Call& candidate = worker.table[other].call;
    ++worker.simulator.work;
    if (candidate.symbol != call.symbol) continue;
    double likeness = worker.random.unit();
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
