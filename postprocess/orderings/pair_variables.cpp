#include "postprocess/orderings/pair_variables.h"

#include "loosen/invariant.h"

namespace loosen::orderings {

using search::Lit;
using search::Sat;

PairVariables::PairVariables(const analysis::Structure& structure,
                             const std::optional<Order>& within, Sat& sat, search::MaxSat& max_sat)
    : structure_(structure),
      within_(within),
      sat_(sat),
      max_sat_(max_sat),
      before_(structure.task.size() * structure.task.size()) {}

bool PairVariables::allowed(StepId one, StepId other) const {
  return one != other && !structure_.later[other][one] && (!within_ || within_->before(one, other));
}

Lit PairVariables::before(StepId one, StepId other) {
  if (structure_.later[one][other]) return Sat::yes;
  if (!allowed(one, other)) return Sat::no;
  if (entry(one, other) == 0) max_sat_.add_cost(add_pair(one, other));
  return entry(one, other);
}

Lit PairVariables::variable_if_allowed(StepId one, StepId other) {
  if (!allowed(one, other)) return Sat::no;
  const Lit lit = sat_.fresh();
  sat_.keep(lit);
  return lit;
}

Lit PairVariables::add_pair(StepId one, StepId other) {
  LOOSEN_ASSERT(entry(one, other) == 0);
  pairs_.push_back({one, other});
  const Lit forward = entry(one, other) = variable_if_allowed(one, other);
  if (structure_.always_ordered[one][other]) {
    // Only its direction is open.
    LOOSEN_ASSERT(allowed(one, other) && allowed(other, one));
    entry(other, one) = -forward;
    return Sat::no;
  }
  const Lit backward = entry(other, one) = variable_if_allowed(other, one);
  if (forward == Sat::no) return backward;
  if (backward == Sat::no) return forward;
  const Lit ordered = sat_.fresh();
  sat_.add({-forward, -backward});
  sat_.add({-forward, ordered});
  sat_.add({-backward, ordered});
  sat_.add({-ordered, forward, backward});
  return ordered;
}

void PairVariables::add_clique(const PairClique& group) {
  std::vector<Lit> unordered;
  for (const StepId other : group.others) unordered.push_back(-add_pair(group.step, other));
  sat_.at_most_one(unordered);
  const Lit all_ordered = unordered.emplace_back(sat_.fresh());
  sat_.add(unordered);
  max_sat_.add_cost(all_ordered);
  max_sat_.add_cost(Sat::yes, std::ssize(group.others) - 1);
}

std::vector<Arc> PairVariables::model() {
  std::vector<Arc> arcs;
  for (const Arc pair : pairs_) {
    if (sat_.is_true(entry(pair.before, pair.after))) arcs.push_back(pair);
    if (sat_.is_true(entry(pair.after, pair.before))) arcs.push_back({pair.after, pair.before});
  }
  return arcs;
}

}  // namespace loosen::orderings
