#include "postprocess/planning/projection.h"

#include "core/lists.h"
#include "loosen/invariant.h"

namespace loosen::planning {
namespace {

constexpr std::uint32_t left_out = UINT32_MAX;

/// The operators that could apply if nothing were ever undone.
std::vector<OperatorId> reachable(const Table& table, std::span<const OperatorId> chosen,
                                  StateView start) {
  std::vector<bool> is_made(2 * table.atoms.size());
  std::vector<OperatorId> waiting(chosen.begin(), chosen.end());
  std::vector<OperatorId> found;
  const auto applies = [&](OperatorId op) {
    const auto is_reached = [&](Literal need) { return holds(start, need) || is_made[need]; };
    if (!std::ranges::all_of(table[op].needs, is_reached)) return false;
    for (const Literal effect : table[op].effects) is_made[effect] = true;
    found.push_back(op);
    return true;
  };
  while (std::erase_if(waiting, applies) > 0) std::ranges::reverse(waiting);
  std::ranges::sort(found);
  return found;
}

/// New numbers in the order of the old ones, so that sorted lists stay sorted.
std::vector<std::uint32_t> renumbering(const std::vector<bool>& is_kept) {
  std::vector<std::uint32_t> numbers(is_kept.size(), left_out);
  std::uint32_t count = 0;
  for (std::size_t old = 0; old < is_kept.size(); ++old) {
    if (is_kept[old]) numbers[old] = count++;
  }
  return numbers;
}

}  // namespace

Projection project(const Table& table, std::span<const OperatorId> chosen, StateView start,
                   std::span<const Literal> goal, const Pricing& pricing) {
  Projection part{.origins = reachable(table, chosen, start)};
  std::vector<bool> is_changed(table.atoms.size());
  std::vector<bool> is_touched(table.is_numeric.size());
  for (const OperatorId op : part.origins) {
    LOOSEN_ASSERT(is_plain(table[op]));
    for (const Literal effect : table[op].effects) is_changed[atom_of(effect)] = true;
    for (const operators::Touch touch : table[op].touches) is_touched[touch.atom] = true;
  }
  const std::vector<std::uint32_t> atoms = renumbering(is_changed);
  const std::vector<std::uint32_t> touched = renumbering(is_touched);
  const auto kept = [&](std::span<const Literal> literals) {
    std::vector<Literal> found;
    found.reserve(literals.size());
    for (const Literal literal : literals) {
      const std::uint32_t atom = atoms[atom_of(literal)];
      if (atom != left_out) found.push_back(literal_of(Atom(atom), is_positive(literal)));
    }
    return found;
  };

  Table& small = part.table;
  for (const Atom atom : Ids<Atom>(table.atoms.size())) {
    if (!is_changed[atom]) continue;
    small.atoms.push_back(table.atoms[atom]);
    small.initial.push_back(holds(start, positive(atom)));
  }
  small.operators.reserve(part.origins.size());
  for (const OperatorId id : part.origins) {
    const Operator& op = table[id];
    small.operators.push_back({.call = op.call,
                               .needs = kept(op.needs),
                               .effects = kept(op.effects),
                               .touches = op.touches,
                               .cost = pricing.change(id)});
    for (operators::Touch& touch : small.operators.back().touches)
      touch.atom = Atom(touched[touch.atom]);
  }
  small.goal.literals = kept(goal);
  small.is_numeric.resize(std::ranges::count(is_touched, true));
  small.object_count = table.object_count;
  return part;
}

}  // namespace loosen::planning
