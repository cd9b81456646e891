#pragma once

#include "postprocess/planning/operator_index.h"

namespace loosen::planning {

/// A literal, a formula, a derived atom, or "this fluent has been raised" or "lowered".
using Fact = std::uint32_t;

/// The task without deletes, as rules: once all the conditions of one are reached, so are its
/// results. An operator has a rule for its sure effects and one for each conditional effect.
/// Formulas and derived atoms have free rules, which belong to no operator.
///
/// A false comparison is reached by any update that moves one of its fluents the right way, and
/// the negation of a derived atom by the negation of any part of its body. Both are too hopeful,
/// so a state from which the rules reach no goal has no plan. Threads share it.
class DeleteRelaxation {
 public:
  explicit DeleteRelaxation(const OperatorIndex& index);

  [[nodiscard]] std::size_t fact_count() const { return rules_for_.size(); }
  [[nodiscard]] std::size_t rule_count() const { return operators_.size(); }
  [[nodiscard]] bool is_literal(Fact fact) const { return fact < first_formula_; }
  [[nodiscard]] Fact fact_of(FormulaId formula) const;
  /// The formula to test in a state, for a fact that its rules do not reach from the literals.
  [[nodiscard]] std::optional<FormulaId> test_of(Fact fact) const;

  /// Locations come last.
  [[nodiscard]] std::span<const Fact> conditions(std::size_t rule) const {
    return conditions_[rule];
  }
  [[nodiscard]] std::span<const Fact> results(std::size_t rule) const { return results_[rule]; }
  [[nodiscard]] std::optional<OperatorId> operator_of(std::size_t rule) const {
    return operators_[rule];
  }
  [[nodiscard]] std::span<const std::uint32_t> rules_for(Fact fact) const {
    return rules_for_[fact];
  }

 private:
  class Writer;

  const Table& table_;
  Fact first_formula_;
  Lists<Fact> conditions_;
  Lists<Fact> results_;
  std::vector<std::optional<OperatorId>> operators_;
  Lists<std::uint32_t> rules_for_;
};

}  // namespace loosen::planning
