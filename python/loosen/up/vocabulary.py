"""The types, objects and symbols that stand for a problem's in PDDL."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from unified_planning.model import Action, Fluent, Problem, Type
from unified_planning.plans import ActionInstance

import loosen

from .names import Names, non_decimal_factor
from .replay import timed_effects
from .state import Value, binding_of, constant, explicit_values, is_numeric

# Every value of an integer parameter becomes an object, so a huge range would swamp the task. Past this many, an
# action's parameter has only the values that the plan gives it, and a fluent's is refused.
_MOST_INTEGERS = 10_000


def _range_of(kind: Type) -> Sequence[Value] | None:
    """All values of a type that is no user type, if they are few."""
    if kind.is_bool_type():
        return [False, True]
    if not kind.is_int_type() or kind.lower_bound is None or kind.upper_bound is None:
        return None
    if kind.upper_bound - kind.lower_bound >= _MOST_INTEGERS:
        return None
    return [Fraction(value) for value in range(kind.lower_bound, kind.upper_bound + 1)]


def _spelling(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return str(value) if isinstance(value, Fraction) else str(value.name)


class Vocabulary:
    """Names for everything in a problem, and what PDDL needs beyond them.

    PDDL's parameters are objects only. So each Boolean or number that a parameter may take is an object too, and the
    static symbols `value_of` and `is_true` lead back to it.
    """

    def __init__(self, problem: Problem, actions: Sequence[Action], instances: Iterable[ActionInstance]) -> None:
        #: The values of each type that a parameter has, subtypes included.
        self.members: dict[Type, Sequence[Value]] = {kind: list(problem.objects(kind)) for kind in problem.user_types}
        self._add_parameter_types(problem, actions, instances)
        #: The Booleans and numbers among them, by spelling, since True and 1 are equal as keys.
        self.literals = {_spelling(value): value for kind, values in self.members.items()
                         if not kind.is_user_type() for value in values}
        named = [*problem.user_types, *problem.all_objects, *problem.fluents, *problem.actions]
        self.names = Names([*(item.name for item in named), *self.literals])
        self._types = {kind: self.names[kind.name] if kind.is_user_type() else self.names.fresh("values")
                       for kind in self.members}
        self.value_of = self.names.fresh("value-of")
        self.is_true = self.names.fresh("is-true")
        explicit = explicit_values(problem)
        counts = Counter(fluent for fluent, _ in explicit)
        #: For each fluent that lacks some initial value, the predicate that says where it has one.
        self.defined = {fluent: self.names.fresh(f"known-{self.names[fluent.name]}") for fluent in problem.fluents
                        if fluent not in problem.fluents_defaults
                        and counts[fluent] < math.prod(len(self.members[each.type]) for each in fluent.signature)}
        #: For each Boolean fluent, a predicate that serves only to make the steps that assign it conflict.
        self.assigned = {fluent: self.names.fresh(f"assigned-{self.names[fluent.name]}") for fluent in problem.fluents
                         if fluent.type.is_bool_type()}
        #: A fluent is stored times its scale, since PDDL's initial and timed values are decimals and 1/3 is none.
        self.scales: dict[Fluent, int] = dict.fromkeys(problem.fluents, 1)
        stated = [(fluent, value) for (fluent, _), value in explicit.items()]
        stated += [(fluent, constant(value)) for fluent, value in problem.fluents_defaults.items()]
        stated += [(effect.fluent.fluent(), constant(effect.value)) for _, effect in timed_effects(problem)
                   if effect.value.is_constant()]
        for fluent, value in stated:
            if is_numeric(fluent.type):
                self.scales[fluent] = math.lcm(self.scales[fluent], non_decimal_factor(value))
        #: The scale of `value_of`.
        self.literal_scale = math.lcm(*(non_decimal_factor(Fraction(value)) for value in self.literals.values()))

    def type_name(self, kind: Type) -> str:
        """The PDDL type for a parameter's type."""
        if kind not in self._types:
            raise loosen.Unsupported(f"loosen does not support a variable of type {kind}")
        return self._types[kind]

    def object_name(self, value: Value) -> str:
        """The PDDL object for an object, a Boolean or a number."""
        return self.names[_spelling(value)]

    def step_text(self, instance: ActionInstance) -> str:
        """A step as loosen writes it."""
        arguments = (self.object_name(constant(argument)) for argument in instance.actual_parameters)
        return f"({' '.join([self.names[instance.action.name], *arguments])})"

    def arguments_of(self, fluent: Fluent) -> Iterable[tuple[Value, ...]]:
        """Every choice of arguments for a fluent."""
        return itertools.product(*(self.members[parameter.type] for parameter in fluent.signature))

    def _add_parameter_types(self, problem: Problem, actions: Sequence[Action],
                             instances: Iterable[ActionInstance]) -> None:
        for fluent in problem.fluents:
            for kind in (parameter.type for parameter in fluent.signature if parameter.type not in self.members):
                values = _range_of(kind)
                if values is None:
                    raise loosen.LimitExceeded(f"a parameter of {fluent.name} has over {_MOST_INTEGERS} values")
                self.members[kind] = values
        used: dict[Type, set[Value]] = {}
        for instance in instances:
            for parameter, value in binding_of(instance).items():
                used.setdefault(parameter.type, set()).add(value)
        for action in actions:
            for kind in (parameter.type for parameter in action.parameters if parameter.type not in self.members):
                self.members[kind] = _range_of(kind) or sorted(used.get(kind, ()))
