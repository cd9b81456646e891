#pragma once

#include "grounding/instantiate/number.h"
#include "parser/syntax.h"

/// PDDL's operators on exact numbers.
namespace loosen::grounding {

/// `operation` is one of the four of arithmetic.
[[nodiscard]] inline Number combine(parser::Operation operation, const Number& left,
                                    const Number& right) {
  if (operation == parser::Operation::add) return left + right;
  if (operation == parser::Operation::subtract) return left - right;
  if (operation == parser::Operation::multiply) return left * right;
  return left / right;
}

[[nodiscard]] inline bool is_additive(parser::Assignment assignment) {
  return assignment == parser::Assignment::increase || assignment == parser::Assignment::decrease;
}

[[nodiscard]] inline Number updated(const Number& old, parser::Assignment assignment,
                                    const Number& operand) {
  switch (assignment) {
    case parser::Assignment::increase:
      return old + operand;
    case parser::Assignment::decrease:
      return old - operand;
    case parser::Assignment::scale_up:
      return old * operand;
    case parser::Assignment::scale_down:
      return old / operand;
    default:
      return operand;
  }
}

/// Whether sides in this order give the comparison that value. An undefined side gives it neither.
[[nodiscard]] inline bool satisfies(std::partial_ordering order, parser::Comparator comparator,
                                    bool value) {
  if (order == std::partial_ordering::unordered) return false;
  if (std::is_lt(order)) return (comparator < parser::Comparator::equal) == value;
  if (std::is_gt(order)) return (comparator > parser::Comparator::equal) == value;
  return (comparator != parser::Comparator::less && comparator != parser::Comparator::greater) ==
         value;
}

}  // namespace loosen::grounding
