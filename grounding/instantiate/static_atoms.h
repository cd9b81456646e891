#pragma once

#include <functional>

#include "grounding/instantiate/tuple_table.h"

namespace loosen::grounding {

/// The values of derived atoms that rest on static atoms alone, each worked out when first asked
/// for.
///
/// Atoms of one level may use each other, but never negated. So all that a question leads to start
/// out false, and an atom is tried again whenever one that it asked about turns true. That ends in
/// the least fixed point, which is PDDL 2.2's meaning of the rules. An atom of a lower level is
/// settled first, by a question of its own.
class StaticAtoms {
 public:
  /// Whether some rule derives the atom. It calls `holds` for the derived atoms in the rules'
  /// bodies.
  using Derives = std::function<bool(const std::vector<std::uint32_t>& atom)>;

  explicit StaticAtoms(Derives derives) : derives_(std::move(derives)) {}

  /// `level` is that of the atom's predicate.
  [[nodiscard]] bool holds(Tuple atom, std::size_t level);

 private:
  enum class Value : std::uint8_t { unknown, false_so_far, is_false, is_true };

  struct Question {
    std::size_t level = 0;
    /// The atom whose rules are being tried.
    std::uint32_t current = 0;
    std::vector<std::uint32_t> met;
    std::vector<std::uint32_t> to_try;
  };

  void meet(Question& question, std::uint32_t atom);
  void settle(Question& question);
  void close(const Question& question, Value unproved);

  Derives derives_;
  TupleTable atoms_;
  std::vector<Value> values_;
  /// By atom: those that took it for false.
  std::vector<std::vector<std::uint32_t>> askers_;
  Question* innermost_ = nullptr;
};

}  // namespace loosen::grounding
