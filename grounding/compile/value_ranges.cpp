#include "grounding/compile/value_ranges.h"

#include "grounding/instantiate/arithmetic.h"

namespace loosen::grounding {

Range combined(parser::Operation operation, const Range& left, const Range& right) {
  using parser::Operation;
  if (operation == Operation::add) return {left.low + right.low, left.high + right.high};
  if (operation == Operation::subtract) return {left.low - right.high, left.high - right.low};
  const bool avoids_zero =
      std::is_gt(right.low.compare(Number())) || std::is_lt(right.high.compare(Number()));
  if (operation == Operation::divide && !avoids_zero) return Range::unknown();
  // These two keep a lower end where there is no upper one.
  if (left.is_never_negative() && right.is_never_negative()) {
    if (operation == Operation::multiply) return {left.low * right.low, left.high * right.high};
    return {right.high.is_defined() ? left.low / right.high : Number(), left.high / right.low};
  }
  return Range::around(
      {combine(operation, left.low, right.low), combine(operation, left.low, right.high),
       combine(operation, left.high, right.low), combine(operation, left.high, right.high)});
}

Range range_of(const Model& model, Quantity quantity, const FluentRanges& ranges,
               const Range& duration) {
  const QuantityNode& node = model.quantities[quantity];
  if (node.operation == parser::Operation::number) return {node.number, node.number};
  if (node.operation == parser::Operation::fluent && node.fluent) return ranges(*node.fluent);
  if (node.operation == parser::Operation::duration) return duration;
  const Tuple operands = model.operands_of(node);
  if (operands.empty()) return Range::unknown();
  Range total = range_of(model, operands.front(), ranges, duration);
  for (const Quantity operand : operands.subspan(1))
    total = combined(node.operation, total, range_of(model, operand, ranges, duration));
  return total;
}

Range Range::around(std::initializer_list<Number> values) {
  Range range{*values.begin(), *values.begin()};
  for (const Number& value : values) {
    if (!value.is_defined()) return unknown();
    if (std::is_lt(value.compare(range.low))) range.low = value;
    if (std::is_gt(value.compare(range.high))) range.high = value;
  }
  return range;
}

void Range::widen_by(const Number& change) {
  const std::partial_ordering sign = change.compare(Number());
  if (!std::is_gt(sign)) low = low + change;
  if (!std::is_lt(sign)) high = high + change;
}

bool keeps_value(const Model& model, Node node, bool value, const FluentRanges& ranges) {
  const FormulaNode& formula = model.nodes[node];
  if (formula.kind != NodeKind::comparison) return false;
  const Range left = range_of(model, formula.first, ranges);
  const Range right = range_of(model, formula.second, ranges);
  const std::partial_ordering lowest = left.low.compare(right.high);
  const std::partial_ordering highest = left.high.compare(right.low);
  const auto holds_if = [&](std::partial_ordering order) {
    return satisfies(order, formula.comparator, formula.positive == value);
  };
  const bool passes_equality = std::is_lt(lowest) && std::is_gt(highest);
  return holds_if(lowest) && holds_if(highest) &&
         (!passes_equality || holds_if(std::partial_ordering::equivalent));
}

ValueRanges::ValueRanges(const GroundPlan& plan) : model_(plan.model()) {
  for (const Snap& snap : model_.timed) widen(plan, snap);
  for (const StepId step : Ids<StepId>(plan.size())) {
    for (const Snap& snap : plan.action(step).snaps) widen(plan, snap);
  }
}

void ValueRanges::widen(const GroundPlan& plan, const Snap& snap) {
  const FluentRanges constants = [&](Atom fluent) {
    return plan.writes(fluent) ? Range::unknown() : initial(fluent);
  };
  for (const GroundEffect& effect : snap.effects) {
    for (const GroundUpdate& update : effect.updates) {
      auto& [base, shift] =
          updates_.try_emplace(update.fluent, Updates{initial(update.fluent), {}}).first->second;
      const Number operand = range_of(model_, update.value, constants).low;
      if (is_additive(update.assignment)) {
        shift.widen_by(updated(Number(), update.assignment, operand));
      } else if (update.assignment == parser::Assignment::assign) {
        base = Range::around({base.low, base.high, operand});
      } else {
        base = Range::unknown();
      }
    }
  }
}

Range ValueRanges::initial(Atom fluent) const {
  const Number& value = model_.initial.values[model_.slots[fluent]];
  return {value, value};
}

bool ValueRanges::always_holds(Node node, bool value) const {
  return keeps_value(model_, node, value, [&](Atom fluent) {
    const auto found = updates_.find(fluent);
    if (found == updates_.end()) return initial(fluent);
    return combined(parser::Operation::add, found->second.base, found->second.shift);
  });
}

}  // namespace loosen::grounding
