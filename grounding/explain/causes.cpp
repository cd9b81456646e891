#include "grounding/explain/causes.h"

#include <deque>

#include "core/errors.h"

namespace loosen::grounding {
namespace {

using parser::Connective;
using parser::Formula;

/// Enough to find a cause that some step brought about, which says the most.
constexpr std::size_t most_causes = 1000;
constexpr std::size_t most_visits = 50'000;

class CauseSearch {
 public:
  CauseSearch(const GroundPlan& plan, Evaluator& evaluator) : plan_(plan), evaluator_(evaluator) {}

  std::vector<Cause> run(const Formula& formula, Binding binding) {
    open_.push_back({&formula, std::move(binding), true});
    try {
      for (; !open_.empty() && has_room(); open_.pop_front()) {
        Cause& next = open_.front();
        visit(*next.formula, next.binding, next.wanted);
      }
    } catch (const LimitExceeded&) {
      // The verdict stands; only its explanation is cut short.
    }
    return std::move(causes_);
  }

 private:
  [[nodiscard]] bool has_room() const {
    return causes_.size() < most_causes && visits_ < most_visits;
  }

  /// Returns whether the formula lacks the wanted value.
  bool visit(const Formula& formula, Binding& binding, bool wanted) {
    ++visits_;
    if (evaluator_.holds(ground_late(plan_, evaluator_, formula, binding, wanted))) return false;
    if (formula.connective == Connective::forall || formula.connective == Connective::exists) {
      visit_bindings(formula, binding, wanted);
    } else if (!formula.parts.empty()) {
      visit_parts(formula, binding, wanted);
    } else if (formula.connective != Connective::atom || !unfold(formula, binding, wanted)) {
      causes_.push_back({&formula, binding, wanted});
    }
    return true;
  }

  void visit_parts(const Formula& formula, Binding& binding, bool wanted) {
    for (std::size_t i = 0; i < formula.parts.size() && has_room(); ++i) {
      const bool flips = formula.connective == Connective::negation ||
                         (i == 0 && formula.connective == Connective::implication);
      visit(formula.parts[i], binding, wanted != flips);
    }
  }

  void visit_bindings(const Formula& formula, Binding& binding, bool wanted) {
    bool found = false;
    const Formula& body = formula.parts[0];
    plan_.task().instantiator().for_each_binding(
        formula.variables, body, formula.connective == Connective::forall, binding, [&] {
          found = visit(body, binding, wanted) || found;
          return has_room();
        });
    if (!found && has_room()) causes_.push_back({&formula, binding, wanted});
  }

  /// Queues the rules of a derived atom, once. False if it has none.
  bool unfold(const Formula& formula, const Binding& binding, bool wanted) {
    if (plan_.syntax().symbols[formula.atom.symbol].kind != parser::SymbolKind::derived)
      return false;
    const std::vector<std::uint32_t> head = ground_tuple(formula.atom, binding);
    if (!unfolded_.insert(head).second) return true;
    const std::size_t queued = open_.size();
    plan_.task().instantiator().for_each_rule(head,
                                              [&](const parser::Rule& rule, const Binding& inner) {
                                                open_.push_back({&rule.body, inner, wanted});
                                                return true;
                                              });
    return open_.size() > queued;
  }

  const GroundPlan& plan_;
  Evaluator& evaluator_;
  /// A queue, as rules may chain too deeply for recursion.
  std::deque<Cause> open_;
  TupleTable unfolded_;
  std::vector<Cause> causes_;
  std::size_t visits_ = 0;
};

}  // namespace

std::vector<std::uint32_t> ground_tuple(const parser::Application& lifted, const Binding& binding) {
  std::vector<std::uint32_t> tuple{lifted.symbol};
  for (const parser::Term term : lifted.terms)
    tuple.push_back(term.is_variable ? binding[term.index] : term.index);
  return tuple;
}

Node ground_late(const GroundPlan& plan, Evaluator& evaluator, const Formula& formula,
                 Binding& binding, bool positive) {
  const Node node = plan.task().instantiator().formula(formula, binding, positive);
  plan.task().instantiator().finish_rules();
  evaluator.grow();
  return node;
}

std::vector<Cause> causes_of_failure(const GroundPlan& plan, Evaluator& evaluator,
                                     const Formula& formula, Binding binding) {
  return CauseSearch(plan, evaluator).run(formula, std::move(binding));
}

}  // namespace loosen::grounding
