#include "postprocess/planning/delete_relaxation.h"

namespace loosen::planning {

/// Lists the rules. After the literals come the facts of the formulas, then two for each derived
/// atom and two for each fluent.
class DeleteRelaxation::Writer {
 public:
  using Entries = std::vector<std::pair<std::uint32_t, Fact>>;

  Writer(DeleteRelaxation& relaxation, const OperatorIndex& index)
      : relaxation_(relaxation),
        index_(index),
        table_(index.table()),
        first_derived_(relaxation.first_formula_ + table_.formulas.size()),
        first_fluent_(first_derived_ + 2 * table_.derived.size()) {
    for (const OperatorId id : Ids<OperatorId>(table_.operators.size())) add_operator(id);
    for (FormulaId id = 0; id < table_.formulas.size(); ++id) add_formula(id);
    for (std::uint32_t atom = 0; atom < table_.derived.size(); ++atom) {
      add_free_rule(relaxation_.fact_of(table_.derived[atom].body), derived(atom, true));
      add_refutations(table_.derived[atom].body, derived(atom, false));
    }
  }

  [[nodiscard]] std::size_t fact_count() const {
    return first_fluent_ + 2 * table_.initial_values.size();
  }

  /// By rule.
  Entries conditions;
  Entries results;

 private:
  using Formula = operators::Formula;
  using Expression = operators::Expression;

  [[nodiscard]] Fact derived(std::uint32_t atom, bool value) const {
    return first_derived_ + 2 * atom + (value ? 0 : 1);
  }
  [[nodiscard]] Fact moved(std::uint32_t fluent, bool up) const {
    return first_fluent_ + 2 * fluent + (up ? 0 : 1);
  }

  void begin_rule(std::optional<OperatorId> op = {}) { relaxation_.operators_.push_back(op); }
  void need(Fact fact) { conditions.emplace_back(relaxation_.operators_.size() - 1, fact); }
  void give(Fact fact) { results.emplace_back(relaxation_.operators_.size() - 1, fact); }

  void add_free_rule(Fact condition, Fact result) {
    begin_rule();
    need(condition);
    give(result);
  }

  /// The formulas of later stages may rest on the operator's own start, and are left out.
  void need_precondition(const Operator& op) {
    if (!op.stages.empty()) {
      for (const FormulaId id : op.stages.front().condition.formulas) need(relaxation_.fact_of(id));
    }
    for (const bool locations : {false, true}) {
      for (const Literal literal : op.needs) {
        if (index_.is_location(literal) == locations) need(literal);
      }
    }
  }

  void give_moves(const operators::Effect& effect) {
    using Kind = operators::Update::Kind;
    for (const operators::Update& update : effect.updates) {
      const Expression& amount = table_.expressions[update.value];
      const bool is_additive = update.kind == Kind::increase || update.kind == Kind::decrease;
      const bool is_known = is_additive && amount.kind == Expression::Kind::constant;
      const bool is_up = (update.kind == Kind::increase) == (amount.value > 0);
      if (!is_known || is_up) give(moved(update.fluent, true));
      if (!is_known || !is_up) give(moved(update.fluent, false));
    }
  }

  void add_operator(OperatorId id) {
    const Operator& op = table_[id];
    begin_rule(id);
    need_precondition(op);
    for (const Literal literal : op.effects) {
      if (!contains_sorted(op.needs, literal)) give(literal);
    }
    for (const operators::Stage& stage : op.stages) {
      for (const operators::Effect& effect : stage.effects) {
        if (effect.condition.is_trivial()) give_moves(effect);
      }
    }
    for (const operators::Stage& stage : op.stages) {
      for (const operators::Effect& effect : stage.effects) {
        if (effect.condition.is_trivial()) continue;
        begin_rule(id);
        if (&stage == op.stages.data()) {
          for (const Literal literal : effect.condition.literals) need(literal);
          for (const FormulaId part : effect.condition.formulas) need(relaxation_.fact_of(part));
        }
        need_precondition(op);
        for (const Literal literal : effect.literals) give(literal);
        give_moves(effect);
      }
    }
  }

  /// Rules for `result` from each move of a fluent that may take the expression that way.
  void add_helpful_moves(operators::ExpressionId id, bool up, Fact result) {
    const Expression& expression = table_.expressions[id];
    switch (expression.kind) {
      case Expression::Kind::fluent:
        return add_free_rule(moved(expression.left, up), result);
      case Expression::Kind::add:
      case Expression::Kind::subtract:
        add_helpful_moves(expression.left, up, result);
        return add_helpful_moves(expression.right, up == (expression.kind == Expression::Kind::add),
                                 result);
      case Expression::Kind::multiply:
      case Expression::Kind::divide:
        for (const bool way : {false, true}) {
          std::vector<std::uint32_t> fluents;
          add_fluents(id, fluents);
          for (const std::uint32_t fluent : fluents) add_free_rule(moved(fluent, way), result);
        }
        return;
      default:
        return;
    }
  }

  void add_fluents(operators::ExpressionId id, std::vector<std::uint32_t>& fluents) const {
    const Expression& expression = table_.expressions[id];
    if (expression.kind == Expression::Kind::fluent) fluents.push_back(expression.left);
    if (expression.kind < Expression::Kind::add) return;
    add_fluents(expression.left, fluents);
    add_fluents(expression.right, fluents);
  }

  void add_comparison(const Formula& comparison, bool value, Fact result) {
    const bool is_one_sided = comparison.if_negative != comparison.if_positive;
    for (const bool up : {false, true}) {
      if (!is_one_sided || up == (comparison.if_positive == value))
        add_helpful_moves(comparison.subject, up, result);
    }
  }

  void add_formula(FormulaId id) {
    const Formula& formula = table_.formulas[id];
    const Fact fact = relaxation_.fact_of(id);
    if (formula.kind == Formula::Kind::all) {
      begin_rule();
      for (const FormulaId part : formula.parts) need(relaxation_.fact_of(part));
      give(fact);
    } else if (formula.kind == Formula::Kind::any) {
      for (const FormulaId part : formula.parts) add_free_rule(relaxation_.fact_of(part), fact);
    } else if (formula.kind == Formula::Kind::comparison) {
      add_comparison(formula, true, fact);
    } else if (formula.kind != Formula::Kind::literal) {
      add_free_rule(derived(formula.subject, formula.kind == Formula::Kind::derived), fact);
    }
  }

  void add_refutations(FormulaId id, Fact result) {
    const Formula& formula = table_.formulas[id];
    for (const FormulaId part : formula.parts) add_refutations(part, result);
    if (formula.kind == Formula::Kind::literal)
      add_free_rule(negation(Literal(formula.subject)), result);
    if (formula.kind == Formula::Kind::comparison) add_comparison(formula, false, result);
    if (formula.kind == Formula::Kind::derived || formula.kind == Formula::Kind::not_derived)
      add_free_rule(derived(formula.subject, formula.kind != Formula::Kind::derived), result);
  }

  DeleteRelaxation& relaxation_;
  const OperatorIndex& index_;
  const Table& table_;
  Fact first_derived_;
  Fact first_fluent_;
};

DeleteRelaxation::DeleteRelaxation(const OperatorIndex& index)
    : table_(index.table()), first_formula_(2 * table_.atoms.size()) {
  const Writer writer(*this, index);
  const auto by_rule = [&](const Writer::Entries& entries) {
    return Lists<Fact>(rule_count(), [&](const auto& emit) {
      for (const auto& [rule, fact] : entries) emit(rule, fact);
    });
  };
  conditions_ = by_rule(writer.conditions);
  results_ = by_rule(writer.results);
  rules_for_ = Lists<std::uint32_t>(writer.fact_count(), [&](const auto& emit) {
    for (const auto& [rule, fact] : writer.results) emit(fact, rule);
  });
}

Fact DeleteRelaxation::fact_of(FormulaId formula) const {
  const operators::Formula& found = table_.formulas[formula];
  return found.kind == operators::Formula::Kind::literal ? found.subject : first_formula_ + formula;
}

std::optional<FormulaId> DeleteRelaxation::test_of(Fact fact) const {
  if (is_literal(fact) || fact - first_formula_ >= table_.formulas.size()) return std::nullopt;
  const FormulaId id = fact - first_formula_;
  const operators::Formula::Kind kind = table_.formulas[id].kind;
  const bool is_tested =
      kind == operators::Formula::Kind::comparison || kind == operators::Formula::Kind::not_derived;
  return is_tested ? std::optional(id) : std::nullopt;
}

}  // namespace loosen::planning
