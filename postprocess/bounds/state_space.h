#pragma once

#include "core/lists.h"
#include "core/relaxed_task.h"
#include "postprocess/search/packed_bits.h"

namespace loosen::bounds {

using search::PackedBits;
using StateView = search::StateStore::StateView;
using OperatorIndex = std::uint32_t;

/// A whole number of the task's *grain*: the most that divides all its costs.
using Cost = std::int32_t;
/// Above the cost of any plan that is of interest. Two of these still add up.
inline constexpr Cost endless = (1 << 30) - 1;

[[nodiscard]] inline bool holds(StateView state, Literal literal) {
  return search::has_bit(state, atom_of(literal)) == is_positive(literal);
}
[[nodiscard]] inline bool holds(StateView state, const relaxed::Literals& literals) {
  return std::ranges::all_of(literals, [&](Literal literal) { return holds(state, literal); });
}

/// The states of a simplified task, as a bit for each atom. Threads may share it.
class StateSpace {
 public:
  explicit StateSpace(const relaxed::Task& task);

  /// In both, the derived atoms are false until `derive` is called.
  [[nodiscard]] PackedBits initial() const;
  void apply(OperatorIndex op, StateView before, PackedBits& after) const;
  /// Both give their work.
  std::size_t derive(PackedBits& state) const;
  std::size_t find_applicable(StateView state, std::vector<OperatorIndex>& found) const;

  /// Those before the first derived one.
  [[nodiscard]] std::size_t basic_atoms() const { return basic_atoms_; }

 private:
  /// An edge of a trie of the operators' needs, in depth-first order.
  struct Test {
    Literal literal;
    /// The first test that is not below this one.
    std::uint32_t next = 0;
    /// Those in `by_needs_` that apply if it passes.
    std::uint32_t first_operator = 0;
    std::uint32_t last_operator = 0;
  };

  void build_trie();

  const relaxed::Task& task_;
  std::size_t basic_atoms_ = 0;
  std::vector<Test> tests_;
  std::vector<OperatorIndex> by_needs_;
  /// So many of those need nothing.
  std::size_t free_operators_ = 0;
  /// By stratum.
  std::vector<const relaxed::Axiom*> axioms_;
  /// By atom: the axioms that have it in their body, and are of its own stratum.
  Lists<const relaxed::Axiom*> users_;
};

}  // namespace loosen::bounds
