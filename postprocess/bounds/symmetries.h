#pragma once

#include "postprocess/bounds/effort.h"
#include "postprocess/bounds/state_space.h"

namespace loosen::bounds {

/// Permutations of the atoms that keep the goal, and map operators to operators of the same cost,
/// and axioms to axioms. They map plans to plans, so a state is as far from the goal as its image,
/// and a search need visit only one of the two (Domshlak, Katz and Shleyfman 2012). They are the
/// automorphisms of a graph that spells the task out (Pochter, Zohar and Rosenschein 2011).
class Symmetries {
 public:
  /// None.
  Symmetries() = default;
  /// As many as are found before the effort is spent.
  Symmetries(const relaxed::Task& task, const StateSpace& space, Effort& effort);

  /// Applies permutations for as long as one makes the state smaller. Symmetric states mostly end
  /// as the same one. Its derived atoms must be false. Gives its work.
  std::size_t normalise(PackedBits& state, PackedBits& scratch) const;

 private:
  /// The atom `to` takes the value of `from`.
  struct Move {
    std::uint32_t to = 0;
    std::uint32_t from = 0;
  };

  /// Each is sorted by `to`, and has only basic atoms that move.
  std::vector<std::vector<Move>> generators_;
};

}  // namespace loosen::bounds
