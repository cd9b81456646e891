#include "postprocess/planning/successor_generator.h"

#include <bit>
#include <map>

namespace loosen::planning {

/// An operator watches its need whose predicate has the smallest share of true atoms.
SuccessorGenerator::SuccessorGenerator(const Table& table) : table_(table) {
  std::map<std::uint32_t, std::pair<double, double>> counts;
  for (const Atom atom : Ids<Atom>(table_.atoms.size())) {
    auto& [true_atoms, all_atoms] = counts[table_.atoms[atom].symbol];
    true_atoms += table_.initial[atom] ? 1 : 0;
    all_atoms += 1;
  }
  std::vector<double> shares;
  for (const operators::Call& atom : table_.atoms)
    shares.push_back((counts[atom.symbol].first + 1) / counts[atom.symbol].second);
  const std::size_t always = table_.atoms.size();
  watchers_ = Lists<OperatorId>(always + 1, [&](const auto& emit) {
    for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) {
      std::size_t rarest = always;
      for (const Literal need : table_[id].needs) {
        if (is_positive(need) && (rarest == always || shares[atom_of(need)] < shares[rarest]))
          rarest = atom_of(need);
      }
      emit(rarest, id);
    }
  });
}

std::size_t SuccessorGenerator::applicable(StateView state, std::vector<OperatorId>& found) const {
  found.clear();
  std::size_t tested = 0;
  const auto test = [&](std::size_t list) {
    tested += watchers_[list].size();
    for (const OperatorId id : watchers_[list]) {
      if (all_hold(state, table_[id].needs)) found.push_back(id);
    }
  };
  test(table_.atoms.size());
  for (std::size_t word = 0; word * word_bits < table_.atoms.size(); ++word) {
    for (Word bits = state[word]; bits != 0; bits &= bits - 1)
      test(word * word_bits + std::countr_zero(bits));
  }
  return tested;
}

}  // namespace loosen::planning
