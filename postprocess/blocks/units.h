#pragma once

#include "core/task.h"

namespace loosen::blocks {

/// A step or a block, as the steps outside it see it. A block that needs a literal, destroys it and
/// makes it again does not threaten it; that is what frees it from its neighbours.
struct Unit {
  std::vector<Literal> consumes;
  std::vector<Literal> produces;
  std::vector<Literal> threatens;
  /// In a valid order; empty for a step.
  std::vector<const Unit*> children;
  StepId step;
  /// Where its earliest and latest steps stand in the input.
  std::size_t first = 0;
  std::size_t last = 0;
  std::size_t steps = 1;
  /// The ordered pairs inside it.
  std::uint64_t inner_pairs = 0;
};

/// Siblings in a valid order, between the literals that hold before them and those that must hold
/// after.
struct Level {
  std::vector<const Unit*> units;
  std::vector<Literal> initial;
  std::vector<Literal> goal;
};

/// Works out what a sequence of units does as a whole. Linear in their literals.
class Summariser {
 public:
  explicit Summariser(std::size_t literals) : effects_(literals) {}

  /// Leaves `inner_pairs` at zero.
  [[nodiscard]] Unit operator()(std::vector<const Unit*> children);

  /// Literals looked at so far.
  std::uint64_t work = 0;

 private:
  enum class Effect : std::uint8_t { untouched, read, produced, threatened };
  std::vector<Effect> effects_;
  std::vector<Literal> touched_;
};

}  // namespace loosen::blocks
