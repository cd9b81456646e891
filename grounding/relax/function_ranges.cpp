#include "grounding/relax/function_ranges.h"

#include "grounding/instantiate/arithmetic.h"

namespace loosen::grounding {

FunctionRanges::FunctionRanges(const GroundTask& task)
    : ranges_(task.syntax().symbols.size(), Range::unknown()) {
  const parser::Syntax& syntax = task.syntax();
  if (syntax.initial_values.empty()) return;
  std::size_t index = 0;
  for_each_initial(syntax, [&](const parser::Symbol& symbol, Tuple entry) {
    if (symbol.kind != parser::SymbolKind::function) return;
    const Number value = task.lifted().initial_value(index++);
    Range& range = ranges_[entry[0]];
    range = range.low.is_defined() ? Range::around({range.low, range.high, value})
                                   : Range{value, value};
  });
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    const auto widen_by = [&](const parser::Effect& effect) {
      for (const parser::Update& update : effect.updates) has_grown |= widen(update);
    };
    for (const parser::TimedEffect& timed : syntax.timed_effects) widen_by(timed.effect);
    for (const parser::Action& schema : syntax.actions)
      std::ranges::for_each(schema.effects, widen_by);
  }
}

Range FunctionRanges::of(const parser::Expression& expression) const {
  using parser::Operation;
  if (expression.operation == Operation::fluent) return of(expression.fluent.symbol);
  if (expression.operation == Operation::duration) return {Number(), Number::undefined()};
  if (expression.operation == Operation::number) {
    const Number value = Number::written(expression.number, expression.digits);
    return {value, value};
  }
  if (expression.operands.empty()) return Range::unknown();
  Range total = of(expression.operands.front());
  for (const parser::Expression& operand : std::span(expression.operands).subspan(1))
    total = combined(expression.operation, total, of(operand));
  return total;
}

bool FunctionRanges::widen(const parser::Update& update) {
  Range& range = ranges_[update.fluent.symbol];
  const Range operand = of(update.value);
  const Range after =
      update.assignment == parser::Assignment::assign
          ? operand
          : combined(parser::Operation::add, range, growth_by(update.assignment, operand));
  const bool loses_low = range.low.is_defined() && !std::is_gteq(after.low.compare(range.low));
  const bool loses_high = range.high.is_defined() && !std::is_lteq(after.high.compare(range.high));
  if (loses_low) range.low = Number::undefined();
  if (loses_high) range.high = Number::undefined();
  return loses_low || loses_high;
}

Range growth_by(parser::Assignment assignment, const Range& operand) {
  if (!is_additive(assignment)) return Range::unknown();
  return assignment == parser::Assignment::increase
             ? operand
             : combined(parser::Operation::subtract, {}, operand);
}

}  // namespace loosen::grounding
