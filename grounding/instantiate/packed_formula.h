#pragma once

#include "parser/syntax.h"

namespace loosen::grounding {

/// A formula that is large and seldom read: the goal, which may have an atom for each step of the
/// plan. An atom takes a tenth of the memory that it takes in a `parser::Formula`.
class PackedFormula {
 public:
  explicit PackedFormula(parser::Formula formula) { pack(formula); }

  [[nodiscard]] parser::Formula unpacked() const;

 private:
  void pack(parser::Formula& formula);
  void unpack(std::size_t& next, parser::Formula& formula) const;

  /// In pre-order, each connective and what follows it: for an atom its symbol, the number of its
  /// objects and those; for the others the number of parts.
  std::vector<std::uint32_t> words_;
  /// The parts with variables or numbers, as they are.
  std::vector<parser::Formula> whole_;
};

}  // namespace loosen::grounding
