#include "grounding/space/table_formulas.h"

#include "core/lists.h"
#include "grounding/instantiate/arithmetic.h"

namespace loosen::grounding {

using operators::false_formula;
using operators::true_formula;

TableFormulas::TableFormulas(const GroundPlan& all, operators::Table& table)
    : all_(all),
      model_(all.model()),
      table_(table),
      is_changed_(model_.atoms.size()),
      matters_(all.read_atoms()),
      numbers_(model_.atoms.size(), absent) {
  table_.formulas = {{operators::Formula::Kind::any}, {operators::Formula::Kind::all}};
  for (const StepId step : Ids<StepId>(all.size())) {
    for (const Snap& snap : all.action(step).snaps) note_changes(snap);
  }
  for (const Snap& timed : model_.timed) {
    for_each_write(timed, [&](Atom atom, bool /*is_conditional*/) {
      if (all.is_fluent(atom) && matters_[atom]) is_changed_[atom] = true;
    });
  }
}

void TableFormulas::note_changes(const Snap& snap) {
  for (const GroundEffect& effect : snap.effects) {
    for (const Literal changed : effect.literals) is_changed_[atom_of(changed)] = true;
    for (const GroundUpdate& update : effect.updates) {
      is_changed_[update.fluent] = true;
      // Even a fluent that nothing reads must have a value before it is increased.
      if (!model_.initial.values[model_.slots[update.fluent]].is_defined())
        matters_[update.fluent] = true;
    }
  }
}

Literal TableFormulas::literal(Literal original) {
  const Atom atom = atom_of(original);
  if (numbers_[atom] == absent) {
    numbers_[atom] = table_.atoms.size();
    const Tuple tuple = model_.atoms[atom];
    operators::Call& call = table_.atoms.emplace_back(operators::Call{tuple[0]});
    if (!model_.is_flag(atom)) call.arguments.assign(tuple.begin() + 1, tuple.end());
    table_.initial.push_back(model_.initial.holds[positive(atom)] != 0);
  }
  return literal_of(Atom(numbers_[atom]), is_positive(original));
}

std::optional<std::uint32_t> TableFormulas::fluent(Atom original) {
  if (!matters_[original] || !is_changed_[original]) return std::nullopt;
  if (numbers_[original] == absent) {
    numbers_[original] = fluents_.size();
    fluents_.push_back(original);
    table_.initial_values.push_back(model_.initial.values[model_.slots[original]].to_double());
  }
  return numbers_[original];
}

void TableFormulas::add_metric() {
  if (!model_.metric) return;
  for (const Atom atom : all_.changing_fluents(*model_.metric)) {
    if (matters_[atom] || !is_changed_[atom]) continue;
    if (!tallies_.try_emplace(atom, tallies_.size()).second) continue;
    table_.initial_tallies.push_back(model_.initial.values[model_.slots[atom]].to_double());
  }
  const operators::ExpressionId value = expression(*model_.metric);
  table_.metric = all_.syntax().maximises ? negated(value) : value;
}

std::optional<std::uint32_t> TableFormulas::tally(Atom original) const {
  const auto found = tallies_.find(original);
  return found == tallies_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<bool> TableFormulas::constant_value(Literal original) const {
  if (is_changed_[atom_of(original)]) return std::nullopt;
  return is_timed(atom_of(original)) || model_.initial.holds[original] != 0;
}

std::optional<operators::Condition> TableFormulas::condition(Node node, bool has_windows) {
  operators::Condition found;
  if (!add_conjuncts(node, has_windows, found)) return std::nullopt;
  sort_unique(found.literals);
  return found;
}

bool TableFormulas::add_conjuncts(Node node, bool has_windows, operators::Condition& condition) {
  const FormulaNode& original = model_.nodes[node];
  if (original.kind == NodeKind::all) {
    return std::ranges::all_of(model_.children_of(original), [&](Node child) {
      return add_conjuncts(child, has_windows, condition);
    });
  }
  if (original.kind == NodeKind::literal && !constant_value(Literal(original.first))) {
    condition.literals.push_back(literal(Literal(original.first)));
    return true;
  }
  if (original.kind == NodeKind::literal && has_windows &&
      is_timed(atom_of(Literal(original.first))))
    return true;
  const operators::FormulaId id = formula(node);
  if (table_.formulas[id].kind == operators::Formula::Kind::literal) {
    condition.literals.emplace_back(table_.formulas[id].subject);
  } else if (id > true_formula) {
    condition.formulas.push_back(id);
  }
  return id != false_formula;
}

operators::FormulaId TableFormulas::formula(Node node) {
  using Kind = operators::Formula::Kind;
  const FormulaNode& original = model_.nodes[node];
  switch (original.kind) {
    case NodeKind::literal: {
      guesses_ += is_timed(atom_of(Literal(original.first))) ? 1 : 0;
      if (const std::optional<bool> value = constant_value(Literal(original.first)))
        return *value ? true_formula : false_formula;
      const auto subject = static_cast<std::uint32_t>(literal(Literal(original.first)));
      return add(operators::Formula{.kind = Kind::literal, .subject = subject});
    }
    case NodeKind::derived: {
      std::uint32_t& number = numbers_[model_.derived[original.first].atom];
      if (number == absent) {
        number = derived_.size();
        derived_.push_back(original.first);
      }
      const Kind kind = original.positive ? Kind::derived : Kind::not_derived;
      return add(operators::Formula{.kind = kind, .subject = number});
    }
    case NodeKind::comparison:
      return comparison(original);
    default:
      return junction(original);
  }
}

operators::FormulaId TableFormulas::junction(const FormulaNode& node) {
  using Kind = operators::Formula::Kind;
  const bool is_all = node.kind == NodeKind::all;
  const operators::FormulaId neutral = is_all ? true_formula : false_formula;
  operators::Formula whole{is_all ? Kind::all : Kind::any};
  for (const Node child : model_.children_of(node)) {
    const operators::FormulaId part = formula(child);
    if (part == neutral) continue;
    if (part <= true_formula) return part;
    whole.parts.push_back(part);
  }
  if (whole.parts.empty()) return neutral;
  return whole.parts.size() == 1 ? whole.parts.front() : add(std::move(whole));
}

operators::FormulaId TableFormulas::comparison(const FormulaNode& node) {
  const operators::ExpressionId left = expression(node.first);
  const operators::ExpressionId right = expression(node.second);
  const auto accepts = [&](std::partial_ordering order) {
    return satisfies(order, node.comparator, node.positive);
  };
  return add(operators::Formula{
      .kind = operators::Formula::Kind::comparison,
      .subject = add(operators::Expression{operators::Expression::Kind::subtract, left, right}),
      .if_negative = accepts(std::partial_ordering::less),
      .if_zero = accepts(std::partial_ordering::equivalent),
      .if_positive = accepts(std::partial_ordering::greater)});
}

operators::ExpressionId TableFormulas::expression(Quantity quantity) {
  using Kind = operators::Expression::Kind;
  using parser::Operation;
  const QuantityNode& node = model_.quantities[quantity];
  if (node.operation == Operation::duration) return add(operators::Expression{Kind::duration});
  if (node.operation == Operation::total_time) return add(operators::Expression{Kind::total_time});
  if (node.operation == Operation::fluent) {
    if (const std::optional<std::uint32_t> number = tally(*node.fluent))
      return add(operators::Expression{Kind::tally, *number});
    if (const std::optional<std::uint32_t> number = fluent(*node.fluent))
      return add(operators::Expression{Kind::fluent, *number});
    return add(operators::Expression{.value = model_.initial.values[node.first].to_double()});
  }
  if (node.count == 0) return add(operators::Expression{.value = node.number.to_double()});

  const Kind kind = node.operation == Operation::add        ? Kind::add
                    : node.operation == Operation::subtract ? Kind::subtract
                    : node.operation == Operation::multiply ? Kind::multiply
                                                            : Kind::divide;
  const Tuple operands = model_.operands_of(node);
  operators::ExpressionId result = expression(operands.front());
  for (const Quantity operand : operands.subspan(1))
    result = add(operators::Expression{kind, result, expression(operand)});
  return result;
}

operators::ExpressionId TableFormulas::negated(operators::ExpressionId id) {
  const operators::ExpressionId zero = add(operators::Expression{});
  return add(operators::Expression{operators::Expression::Kind::subtract, zero, id});
}

std::optional<double> TableFormulas::constant(operators::ExpressionId id) const {
  const operators::Expression& found = table_.expressions[id];
  if (found.kind != operators::Expression::Kind::constant) return std::nullopt;
  return found.value;
}

void TableFormulas::finish() {
  while (table_.derived.size() < derived_.size()) {
    const DerivedAtom& original = model_.derived[derived_[table_.derived.size()]];
    table_.derived.push_back({formula(original.body), original.stratum});
  }
}

operators::FormulaId TableFormulas::add(operators::Formula formula) {
  table_.formulas.push_back(std::move(formula));
  return table_.formulas.size() - 1;
}

operators::ExpressionId TableFormulas::add(operators::Expression expression) {
  table_.expressions.push_back(expression);
  return table_.expressions.size() - 1;
}

}  // namespace loosen::grounding
