#pragma once

#include "grounding/instantiate/ground_plan.h"
#include "grounding/simulate/evaluator.h"

namespace loosen::grounding {

/// A part of a condition that has the wrong value: a basic atom, an equality, a comparison, or a
/// quantifier whose every binding the static atoms rule out.
struct Cause {
  const parser::Formula* formula = nullptr;
  Binding binding;
  /// The value that it should have had.
  bool wanted = true;
};

/// The symbol and its objects. An unbound variable stays `Instantiator::unbound`.
[[nodiscard]] std::vector<std::uint32_t> ground_tuple(const parser::Application& lifted,
                                                      const Binding& binding);

/// Grounds the formula, with the rules that it needs, and lets the evaluator know of the new atoms.
[[nodiscard]] Node ground_late(const GroundPlan& plan, Evaluator& evaluator,
                               const parser::Formula& formula, Binding& binding,
                               bool positive = true);

/// Why a formula is false in the evaluator's state, traced through connectives, quantifiers and
/// rules. It goes by the lifted formula, because the ground one has lost its static atoms. Of very
/// many causes it finds only some.
[[nodiscard]] std::vector<Cause> causes_of_failure(const GroundPlan& plan, Evaluator& evaluator,
                                                   const parser::Formula& formula, Binding binding);

}  // namespace loosen::grounding
