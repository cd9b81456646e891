#pragma once

#include "postprocess/orderings/pair_cliques.h"
#include "postprocess/search/max_sat.h"

namespace loosen::orderings {

/// The variables "this step precedes that one", made on demand, with their costs. A pair costs one
/// if it is ordered, unless the structure has it as `always_ordered` and so has counted it.
class PairVariables {
 public:
  using Lit = search::Lit;

  PairVariables(const analysis::Structure& structure, const std::optional<Order>& within,
                search::Sat& sat, search::MaxSat& max_sat);

  /// A constant where the answer is known.
  Lit before(StepId one, StepId other);
  /// False if `before` would be the constant no.
  [[nodiscard]] bool allowed(StepId one, StepId other) const;
  /// All the pairs but one are sure to be ordered, so that much is paid at once, and what is open
  /// is only whether all are. None of them may have a variable yet.
  void add_clique(const PairClique& group);
  /// The pairs that the solver's model orders, beyond those of the structure.
  [[nodiscard]] std::vector<Arc> model();

 private:
  Lit& entry(StepId one, StepId other) { return before_[one * structure_.task.size() + other]; }
  Lit variable_if_allowed(StepId one, StepId other);
  /// Gives the literal that makes the pair cost one.
  Lit add_pair(StepId one, StepId other);

  const analysis::Structure& structure_;
  const std::optional<Order>& within_;
  search::Sat& sat_;
  search::MaxSat& max_sat_;
  /// By pair of steps; zero where there is no variable yet.
  std::vector<Lit> before_;
  std::vector<Arc> pairs_;
};

}  // namespace loosen::orderings
