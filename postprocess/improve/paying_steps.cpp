#include "postprocess/improve/paying_steps.h"

namespace loosen::improving {
namespace {

/// The atoms and fluents that prices depend on.
class PriceReads {
 public:
  PriceReads(const Simulator& simulator, const Pricing::Rates& rates)
      : simulator_(simulator),
        table_(simulator.table()),
        counts_cost_(rates.of_cost > 0 || (rates.of_duration > 0 && table_.costs_are_durations)),
        rates_(rates),
        atoms_(table_.atoms.size()),
        fluents_(table_.initial_values.size()),
        derived_(table_.derived.size()) {}

  /// True if it may earn something in another state: by an effect that the state decides, or by an
  /// amount that `is_free` in the initial one.
  bool add(const Operator& op, bool is_free) {
    for (const operators::DurationBound& bound : op.bounds) {
      if (rates_.of_duration > 0) add_expression(bound.value);
    }
    bool varies = false;
    for (const operators::Stage& stage : op.stages) {
      for (const operators::Effect& effect : stage.effects) varies |= add_effect(effect, is_free);
    }
    return varies;
  }

  [[nodiscard]] bool is_changed_by(OperatorId op, const OperatorIndex& index) const {
    for (const operators::Stage& stage : table_[op].stages) {
      for (const operators::Effect& effect : stage.effects) {
        for (const operators::Update& update : effect.updates) {
          if (fluents_[update.fluent]) return true;
        }
      }
    }
    return std::ranges::any_of(index.changes(op),
                               [&](Literal literal) { return atoms_[atom_of(literal)]; });
  }

 private:
  bool add_effect(const operators::Effect& effect, bool is_free) {
    std::vector<operators::ExpressionId> amounts;
    bool varies = !effect.condition.is_trivial();
    if (counts_cost_) amounts = effect.costs;
    for (const operators::Update& update : effect.tallies) {
      if (rates_.of_loss > 0) amounts.push_back(update.value);
    }
    for (const operators::Update& update : effect.updates) {
      if (!simulator_.is_weighed(update.fluent)) continue;
      amounts.push_back(update.value);
      varies = varies || update.kind == operators::Update::Kind::assign;
    }
    if (amounts.empty()) return false;
    for (const operators::ExpressionId amount : amounts)
      varies |= add_expression(amount) && is_free;
    for (const Literal literal : effect.condition.literals) atoms_[atom_of(literal)] = true;
    for (const FormulaId formula : effect.condition.formulas) add_formula(formula);
    return varies;
  }

  /// True if it reads a fluent.
  bool add_expression(operators::ExpressionId id) {
    using Kind = operators::Expression::Kind;
    const operators::Expression& expression = table_.expressions[id];
    if (expression.kind == Kind::fluent) fluents_[expression.left] = true;
    if (expression.kind < Kind::add) return expression.kind == Kind::fluent;
    const bool reads_left = add_expression(expression.left);
    return add_expression(expression.right) || reads_left;
  }

  void add_formula(FormulaId id) {
    using Kind = operators::Formula::Kind;
    const operators::Formula& formula = table_.formulas[id];
    for (const FormulaId part : formula.parts) add_formula(part);
    if (formula.kind == Kind::literal) atoms_[atom_of(Literal(formula.subject))] = true;
    if (formula.kind == Kind::comparison) add_expression(formula.subject);
    const bool is_derived = formula.kind == Kind::derived || formula.kind == Kind::not_derived;
    if (!is_derived || derived_[formula.subject]) return;
    derived_[formula.subject] = true;
    add_formula(table_.derived[formula.subject].body);
  }

  const Simulator& simulator_;
  const Table& table_;
  bool counts_cost_;
  Pricing::Rates rates_;
  std::vector<bool> atoms_;
  std::vector<bool> fluents_;
  std::vector<bool> derived_;
};

}  // namespace

PayingSteps::PayingSteps(const Simulator& simulator, const Pricing& pricing,
                         const OperatorIndex& index) {
  const Table& table = simulator.table();
  PriceReads reads(simulator, pricing.rates());
  for (const OperatorId op : Ids<OperatorId>(table.operators.size())) {
    const bool varies = reads.add(table[op], pricing.change(op) == 0);
    if (varies || pricing.change(op) < 0) earning.push_back(op);
  }
  if (table.expressions.empty()) return;
  for (const OperatorId op : Ids<OperatorId>(table.operators.size())) {
    if (reads.is_changed_by(op, index)) saving.push_back(op);
  }
}

}  // namespace loosen::improving
