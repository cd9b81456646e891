"""A problem's expressions as PDDL."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from unified_planning.model import Fluent, FNode, OperatorKind, Type

import loosen

from .names import decimal, non_decimal_factor
from .state import constant, is_numeric, operands
from .vocabulary import Vocabulary

TRUE = "(and)"
FALSE = "(or)"

#: The PDDL terms for parameters and variables.
Scope = Mapping[Any, str]

_CONNECTIVES = {OperatorKind.AND: "and", OperatorKind.OR: "or", OperatorKind.NOT: "not", OperatorKind.IMPLIES: "imply"}
_COMPARISONS = {OperatorKind.LE: "<=", OperatorKind.LT: "<", OperatorKind.EQUALS: "="}
_ARITHMETIC = {OperatorKind.PLUS: "+", OperatorKind.MINUS: "-", OperatorKind.TIMES: "*", OperatorKind.DIV: "/"}


def form(*parts: str) -> str:
    """The parts in brackets."""
    return f"({' '.join(parts)})"


def conjunction(parts: Iterable[str]) -> str:
    """The conjunction of conditions or effects, without those that are trivial."""
    kept = [part for part in parts if part != TRUE]
    return kept[0] if len(kept) == 1 else form("and", *kept)


def implication(premise: str, conclusion: str) -> str:
    """An implication, unless one side makes it trivial."""
    return conclusion if TRUE in (premise, conclusion) else form("imply", premise, conclusion)


def number(value: Fraction) -> str:
    """An exact expression for a number."""
    if non_decimal_factor(value) == 1:
        return decimal(value)
    return form("/", str(value.numerator), str(value.denominator))


def _balanced(operator: str, parts: Sequence[str]) -> str:
    """Binary operations, nested as little as possible, since the core limits the depth."""
    if len(parts) == 1:
        return parts[0]
    middle = (len(parts) + 1) // 2
    return form(operator, _balanced(operator, parts[:middle]), _balanced(operator, parts[middle:]))


def _unscaled(stored: str, scale: int) -> str:
    return stored if scale == 1 else form("/", stored, str(scale))


def is_subtype(kind: Type, parent: Type) -> bool:
    """Whether every value of `kind` is one of `parent`."""
    if kind.is_user_type():
        return bool(parent.is_user_type() and kind.is_subtype(parent))
    if kind.is_int_type() and parent.is_int_type() and None not in (kind.lower_bound, kind.upper_bound):
        return bool(parent.lower_bound <= kind.lower_bound and kind.upper_bound <= parent.upper_bound)
    return bool(kind == parent)


@dataclass
class Lookups:
    """Variables, and the conditions that give them their values.

    PDDL takes only an object or a variable as an argument. Any other term, such as `position(robot)` or `n + 1`, is
    replaced by a variable that a condition ties to it. A defined term has just one value, so it makes no difference
    whether the variable is quantified existentially or universally.
    """

    variables: list[str] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)

    def exists(self, condition: str) -> str:
        """The condition holds for some values."""
        return self._bind("exists", conjunction([*self.conditions, condition]))

    def forall(self, condition: str) -> str:
        """The condition holds for all values."""
        return TRUE if condition == TRUE else self._bind("forall", implication(conjunction(self.conditions), condition))

    def apply(self, effect: str, condition: str = TRUE) -> str:
        """The effect for all values that meet the condition."""
        guard = conjunction([*self.conditions, condition])
        return self._bind("forall", effect if guard == TRUE else form("when", guard, effect))

    def _bind(self, quantifier: str, body: str) -> str:
        return form(quantifier, form(*self.variables), body) if self.variables else body


class Formulas:
    """Writes expressions. A fluent whose value is an object is a predicate, with the value as its last argument."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._count = itertools.count(1)

    def variable(self, kind: Type, lookups: Lookups) -> str:
        """Adds a variable of a name that no other has."""
        name = f"?v{next(self._count)}"
        lookups.variables.append(f"{name} - {self._vocabulary.type_name(kind)}")
        return name

    def bind(self, variables: Sequence[Any], scope: Scope, lookups: Lookups) -> Scope:
        """Adds the parameters or variables, and returns the scope that has them."""
        return {**scope, **{variable: self.variable(variable.type, lookups) for variable in variables}}

    def holds(self, node: FNode, scope: Scope) -> str:
        """The expression is defined and true."""
        return conjunction([self.condition(node, scope), self.defined(node, scope)])

    def condition(self, node: FNode, scope: Scope) -> str:
        """The expression is true, provided that it is defined."""
        if node.is_bool_constant():
            return TRUE if node.is_true() else FALSE
        if node.node_type in _CONNECTIVES:
            return form(_CONNECTIVES[node.node_type], *(self.condition(part, scope) for part in operands(node)))
        if node.is_iff() or (node.is_equals() and node.arg(0).type.is_bool_type()):
            left, right = (self.condition(argument, scope) for argument in node.args)
            return form("and", form("imply", left, right), form("imply", right, left))
        if node.is_parameter_exp():
            return form(self._vocabulary.is_true, scope[node.parameter()])
        lookups = Lookups()
        if node.is_exists() or node.is_forall():
            body = self.condition(node.arg(0), self.bind(node.variables(), scope, lookups))
            return lookups.exists(body) if node.is_exists() else lookups.forall(body)
        return lookups.exists(self._atom(node, scope, lookups))

    def defined(self, node: FNode, scope: Scope) -> str:
        """Every part of the expression has a value."""
        lookups = Lookups()
        if node.is_exists() or node.is_forall():
            return lookups.forall(self.defined(node.arg(0), self.bind(node.variables(), scope, lookups)))
        if node.is_fluent_exp():
            own = TRUE
            if node.fluent() in self._vocabulary.defined:
                own = lookups.exists(form(self._vocabulary.defined[node.fluent()],
                                          *self.arguments(node, scope, lookups)))
            return conjunction([self.names_a_variable(node, scope), own])
        parts = [self.defined(argument, scope) for argument in operands(node)]
        if node.is_div() and not (node.arg(1).is_constant() and constant(node.arg(1)) != 0):
            parts.append(lookups.exists(form("not", form("=", self.numeric(node.arg(1), scope, lookups), "0"))))
        return conjunction(parts)

    def names_a_variable(self, node: FNode, scope: Scope) -> str:
        """The arguments of a fluent expression are defined, and within the ranges of the fluent's parameters."""
        parts = [self.defined(argument, scope) for argument in node.args]
        for argument, parameter in zip(node.args, node.fluent().signature):
            if is_numeric(parameter.type):
                lookups = Lookups()
                self.term(argument, parameter.type, scope, lookups)
                parts.append(lookups.exists(TRUE))
        return conjunction(parts)

    def numeric(self, node: FNode, scope: Scope, lookups: Lookups) -> str:
        """A numeric expression."""
        if node.is_constant():
            return number(constant(node))
        if node.is_parameter_exp():
            return self._value_of(scope[node.parameter()])
        if node.is_fluent_exp():
            return self.fluent_value(node.fluent(), self.arguments(node, scope, lookups))
        if node.node_type not in _ARITHMETIC:
            raise loosen.Unsupported(f"loosen does not support the expression {node}")
        return _balanced(_ARITHMETIC[node.node_type], [self.numeric(part, scope, lookups) for part in operands(node)])

    def fluent_value(self, fluent: Fluent, arguments: Sequence[str]) -> str:
        """The value of a numeric fluent."""
        return _unscaled(form(self._vocabulary.names[fluent.name], *arguments), self._vocabulary.scales[fluent])

    def arguments(self, node: FNode, scope: Scope, lookups: Lookups) -> list[str]:
        """The arguments of a fluent expression."""
        return [self.term(argument, parameter.type, scope, lookups)
                for argument, parameter in zip(node.args, node.fluent().signature)]

    def term(self, node: FNode, kind: Type, scope: Scope, lookups: Lookups) -> str:
        """An object or a variable for an expression that stands where `kind` is expected."""
        if node.type.is_user_type() or is_subtype(node.type, kind):
            if node.is_constant():
                return self._vocabulary.object_name(constant(node))
            if node.is_parameter_exp() or node.is_variable_exp():
                return scope[node.parameter() if node.is_parameter_exp() else node.variable()]
        name = self.variable(node.type if node.type.is_user_type() else kind, lookups)
        if node.type.is_user_type():
            tie = self._has_value(node, name, scope, lookups)
        elif kind.is_bool_type():
            truth, is_true = self.condition(node, scope), form(self._vocabulary.is_true, name)
            tie = form("and", form("imply", truth, is_true), form("imply", is_true, truth))
        else:
            tie = form("=", self._value_of(name), self.numeric(node, scope, lookups))
        lookups.conditions.append(tie)
        return name

    def _value_of(self, term: str) -> str:
        return _unscaled(form(self._vocabulary.value_of, term), self._vocabulary.literal_scale)

    def _has_value(self, node: FNode, value: str, scope: Scope, lookups: Lookups) -> str:
        if not node.is_fluent_exp():
            raise loosen.Unsupported(f"loosen does not support the expression {node}")
        return form(self._vocabulary.names[node.fluent().name], *self.arguments(node, scope, lookups), value)

    def _atom(self, node: FNode, scope: Scope, lookups: Lookups) -> str:
        if node.is_fluent_exp():
            return form(self._vocabulary.names[node.fluent().name], *self.arguments(node, scope, lookups))
        if node.node_type not in _COMPARISONS:
            raise loosen.Unsupported(f"loosen does not support the expression {node}")
        if is_numeric(node.arg(0).type):
            return form(_COMPARISONS[node.node_type], *(self.numeric(side, scope, lookups) for side in node.args))
        # `position(robot) == place` is one atom, which keeps such a problem in STRIPS.
        left, right = sorted(node.args, key=lambda side: not side.is_fluent_exp())
        value = self.term(right, right.type, scope, lookups)
        if left.is_fluent_exp():
            return self._has_value(left, value, scope, lookups)
        return form("=", self.term(left, left.type, scope, lookups), value)
