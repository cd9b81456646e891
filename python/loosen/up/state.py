"""Exact values of a problem's expressions in a state."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from unified_planning.model import Fluent, FNode, OperatorKind, Problem, Type
from unified_planning.plans import ActionInstance

import loosen

#: A bool, a `Fraction` or an `Object`.
Value = Any
#: The values of parameters and variables.
Binding = Mapping[Any, Value]
#: A fluent and its arguments.
StateVariable = tuple[Fluent, tuple[Value, ...]]

_OPERATORS: dict[OperatorKind, Callable[[list[Value]], Value]] = {
    OperatorKind.AND: all,
    OperatorKind.OR: any,
    OperatorKind.NOT: lambda values: not values[0],
    OperatorKind.IMPLIES: lambda values: not values[0] or values[1],
    OperatorKind.IFF: lambda values: values[0] == values[1],
    OperatorKind.EQUALS: lambda values: values[0] == values[1],
    OperatorKind.LE: lambda values: values[0] <= values[1],
    OperatorKind.LT: lambda values: values[0] < values[1],
    OperatorKind.PLUS: sum,
    OperatorKind.MINUS: lambda values: values[0] - values[1],
    OperatorKind.TIMES: math.prod,
    OperatorKind.DIV: lambda values: values[0] / values[1],
}
_ASSOCIATIVE = (OperatorKind.AND, OperatorKind.OR, OperatorKind.PLUS, OperatorKind.TIMES)


class Undefined(Exception):
    """An expression has no value. The message names the part that has none."""


def is_numeric(kind: Type) -> bool:
    """Whether the type is one of integers or reals."""
    return bool(kind.is_int_type() or kind.is_real_type())


def within(kind: Type, value: Value) -> bool:
    """Whether the value keeps the bounds of the type, if it has any."""
    return not is_numeric(kind) or ((kind.lower_bound is None or kind.lower_bound <= value)
                                    and (kind.upper_bound is None or value <= kind.upper_bound))


def constant(node: FNode) -> Value:
    """The value of a constant expression."""
    if not node.is_constant():
        raise loosen.Unsupported(f"loosen does not support {node} in the place of a constant")
    value = node.constant_value()
    return Fraction(value) if is_numeric(node.type) else value


def operands(node: FNode) -> list[FNode]:
    """The arguments of an expression, with a chain such as `sum()` builds made flat. It may be too deep to recurse."""
    if node.node_type not in _ASSOCIATIVE:
        return list(node.args)
    found, pending = [], [node]
    while pending:
        part = pending.pop()
        if part.node_type == node.node_type:
            pending.extend(reversed(part.args))
        else:
            found.append(part)
    return found


def binding_of(instance: ActionInstance) -> Binding:
    """The arguments of a step, by parameter."""
    return dict(zip(instance.action.parameters, map(constant, instance.actual_parameters)))


def describe(variable: StateVariable) -> str:
    """A state variable as Unified Planning prints it."""
    fluent, arguments = variable
    return f"{fluent.name}({', '.join(map(str, arguments))})" if arguments else str(fluent.name)


def explicit_values(problem: Problem) -> dict[StateVariable, Value]:
    """The initial values that are not defaults."""
    return {(node.fluent(), tuple(map(constant, node.args))): constant(value)
            for node, value in problem.explicit_initial_values.items()}


class State:
    """A state, at first the initial one.

    As Unified Planning defines it, an expression is undefined if any part of it is, even a disjunct that is not needed.
    """

    def __init__(self, problem: Problem) -> None:
        self.values = explicit_values(problem)
        self.defaults = {fluent: constant(value) for fluent, value in problem.fluents_defaults.items()}
        self._objects = {kind: list(problem.objects(kind)) for kind in problem.user_types}

    def bindings(self, variables: Sequence[Any], outer: Binding) -> Iterator[Binding]:
        """`outer` with each choice of objects for the variables."""
        domains: list[Iterable[Value]] = []
        for variable in variables:
            if not variable.type.is_user_type():
                raise loosen.Unsupported(f"loosen does not support a quantifier over {variable.type}")
            domains.append(self._objects.get(variable.type, ()))
        for objects in itertools.product(*domains):
            yield {**outer, **dict(zip(variables, objects))}

    def variable(self, node: FNode, binding: Binding) -> StateVariable:
        """The state variable that a fluent expression stands for."""
        fluent = node.fluent()
        variable = (fluent, tuple(self.evaluate(argument, binding) for argument in node.args))
        if not all(within(parameter.type, value) for parameter, value in zip(fluent.signature, variable[1])):
            raise Undefined(describe(variable))
        return variable

    def read(self, variable: StateVariable) -> Value:
        """The value of a state variable."""
        value = self.values.get(variable, self.defaults.get(variable[0]))
        if value is None:
            raise Undefined(describe(variable))
        return value

    def evaluate(self, node: FNode, binding: Binding) -> Value:
        """The value of an expression."""
        if node.is_fluent_exp():
            return self.read(self.variable(node, binding))
        if node.is_parameter_exp():
            return binding[node.parameter()]
        if node.is_variable_exp():
            return binding[node.variable()]
        if node.is_constant():
            return constant(node)
        if node.is_exists() or node.is_forall():
            values = [self.evaluate(node.arg(0), inner) for inner in self.bindings(node.variables(), binding)]
            return any(values) if node.is_exists() else all(values)
        if node.node_type not in _OPERATORS:
            raise loosen.Unsupported(f"loosen does not support the expression {node}")
        try:
            return _OPERATORS[node.node_type]([self.evaluate(argument, binding) for argument in operands(node)])
        except ZeroDivisionError:
            raise Undefined(str(node)) from None
