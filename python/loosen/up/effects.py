"""An action's effects as PDDL, with the conditions under which Unified Planning allows them.

Bounded types and state invariants must hold in every state, which PDDL 2.2 cannot say. But a state that breaks one
goes on breaking it until some step writes a fluent in it, or until the plan ends. So it is enough that each step
demands, beforehand, the instances that it might affect, and that the goal demands all. This rejects no valid plan,
since all that is demanded holds throughout one. Steps that write other state variables stay independent.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

from unified_planning.model import Effect, Fluent, FNode, Problem

from .formulas import FALSE, TRUE, Formulas, Lookups, Scope, conjunction, form, implication, is_subtype, number
from .replay import snaps_of, timed_effects
from .state import is_numeric, operands
from .vocabulary import Vocabulary


def fluents_in(node: FNode) -> Iterator[FNode]:
    """The fluent expressions in an expression, nested ones too."""
    if node.is_fluent_exp():
        yield node
    for argument in operands(node):
        yield from fluents_in(argument)


def all_effects(problem: Problem) -> Iterator[Effect]:
    """The effects of all actions, and the timed ones."""
    for snaps in map(snaps_of, problem.actions):
        yield from snaps.start.effects + snaps.end.effects
    yield from (effect for _, effect in timed_effects(problem))


def _conjuncts(node: FNode, variables: tuple[Any, ...] = ()) -> Iterator[tuple[tuple[Any, ...], FNode]]:
    """Splits an invariant into parts, each with the variables for all of whose values it must hold."""
    if node.is_and():
        for argument in operands(node):
            yield from _conjuncts(argument, variables)
    elif node.is_forall() and not set(node.variables()) & set(variables):
        yield from _conjuncts(node.arg(0), (*variables, *node.variables()))
    else:
        yield variables, node


def _quantified(node: FNode) -> set[Any]:
    own = node.variables() if node.is_exists() or node.is_forall() else ()
    return set(own).union(*map(_quantified, operands(node)))


class Effects:
    """Writes effects and what they presuppose, in a sequence or a `timed` plan.

    With `exclusive`, any two steps that assign one atom conflict, where PDDL lets two adds or two deletes coincide.
    """

    def __init__(self, problem: Problem, vocabulary: Vocabulary, formulas: Formulas, *, timed: bool,
                 exclusive: bool) -> None:
        self._timed = timed
        self._exclusive = exclusive
        self._vocabulary = vocabulary
        self._formulas = formulas
        self._invariants = [part for invariant in problem.state_invariants for part in _conjuncts(invariant)]
        # Unified Planning checks a constant against the type when the effect is made.
        computed = {effect.fluent.fluent() for effect in all_effects(problem)
                    if not (effect.is_assignment() and effect.value.is_constant())}
        self._bounded = [fluent for fluent in problem.fluents if fluent in computed and is_numeric(fluent.type)
                         and (fluent.type.lower_bound, fluent.type.upper_bound) != (None, None)]

    def effect(self, effect: Effect, outer: Scope) -> str:
        """One effect."""
        formulas, fluent, lookups = self._formulas, effect.fluent.fluent(), Lookups()
        scope, arguments = self._target(effect, outer, lookups)
        name = self._vocabulary.names[fluent.name]
        target, fires = form(name, *arguments), formulas.condition(effect.condition, scope)
        changes = []
        if fluent in self._vocabulary.defined and effect.is_assignment():
            changes.append(form(self._vocabulary.defined[fluent], *arguments))
        if self._exclusive and fluent.type.is_bool_type():
            mark = form(self._vocabulary.assigned[fluent], *arguments)
            changes += [mark, form("not", mark)]
        if is_numeric(fluent.type):
            value, scale = formulas.numeric(effect.value, scope, lookups), self._vocabulary.scales[fluent]
            verb = "assign" if effect.is_assignment() else "increase" if effect.is_increase() else "decrease"
            changes.append(form(verb, target, value if scale == 1 else form("*", str(scale), value)))
        elif fluent.type.is_user_type():
            # Every value is deleted, and the add of the new one wins.
            old = Lookups()
            changes.append(old.apply(form("not", form(name, *arguments, formulas.variable(fluent.type, old)))))
            changes.append(form(name, *arguments, formulas.term(effect.value, fluent.type, scope, lookups)))
        elif effect.value.is_constant():
            changes.append(target if effect.value.is_true() else form("not", target))
        else:
            truth = formulas.condition(effect.value, scope)
            changes += [form("when", truth, target), form("when", form("not", truth), form("not", target))]
        return lookups.apply(conjunction(changes), fires)

    def presuppositions(self, effects: Sequence[Effect], scope: Scope) -> list[str]:
        """The conditions that simultaneous effects of one step add to its own."""
        parts = [part for effect in effects for part in (self._defined(effect, scope), self._in_bounds(effect, scope))]
        for first, second in itertools.combinations_with_replacement(effects, 2):
            fluent = first.fluent.fluent()
            may_differ = first is not second or first.forall
            if may_differ and fluent.type.is_user_type() and fluent == second.fluent.fluent():
                parts.append(self._agree(first, second, scope))
        affected = dict.fromkeys(instance for effect in effects for instance in self._affected_invariants(effect))
        for index, fixed in affected:
            terms = {variable: self._formulas.term(node, node.type, scope, Lookups()) for variable, node in fixed}
            parts.append(self._invariant(index, terms))
        return parts

    def final_conditions(self) -> list[str]:
        """All bounds and invariants, for the goal."""
        parts = [self._invariant(index, {}) for index in range(len(self._invariants))]
        for fluent in self._bounded:
            lookups = Lookups()
            arguments = [self._formulas.variable(parameter.type, lookups) for parameter in fluent.signature]
            parts.append(lookups.forall(self._bounds(fluent, arguments)))
        return parts

    def _target(self, effect: Effect, outer: Scope, lookups: Lookups) -> tuple[Scope, list[str]]:
        scope = self._formulas.bind(effect.forall, outer, lookups)
        return scope, self._formulas.arguments(effect.fluent, scope, lookups)

    def _defined(self, effect: Effect, outer: Scope) -> str:
        formulas, lookups = self._formulas, Lookups()
        scope = formulas.bind(effect.forall, outer, lookups)
        value = implication(formulas.condition(effect.condition, scope), formulas.defined(effect.value, scope))
        return lookups.forall(conjunction([formulas.names_a_variable(effect.fluent, scope),
                                           formulas.defined(effect.condition, scope), value]))

    def _agree(self, first: Effect, second: Effect, outer: Scope) -> str:
        """Two assignments to an object fluent do not conflict over one state variable, as `Replay` defines that."""
        lookups = Lookups()
        targets, values = [], []
        for effect in (first, second):
            scope, arguments = self._target(effect, outer, lookups)
            targets.append(arguments)
            values.append(self._formulas.term(effect.value, effect.fluent.type, scope, lookups))
            lookups.conditions.append(self._formulas.condition(effect.condition, scope))
        lookups.conditions += [form("=", left, right) for left, right in zip(*targets)]
        return lookups.forall(FALSE if self._timed and first is not second else form("=", *values))

    def _in_bounds(self, effect: Effect, outer: Scope) -> str:
        if effect.fluent.fluent() not in self._bounded:
            return TRUE
        lookups = Lookups()
        _, arguments = self._target(effect, outer, lookups)
        return lookups.forall(self._bounds(effect.fluent.fluent(), arguments))

    def _bounds(self, fluent: Fluent, arguments: list[str]) -> str:
        value = self._formulas.fluent_value(fluent, arguments)
        bounds = conjunction(form(comparison, value, number(bound)) for comparison, bound
                             in ((">=", fluent.type.lower_bound), ("<=", fluent.type.upper_bound)) if bound is not None)
        defined = self._vocabulary.defined.get(fluent)
        return bounds if defined is None else implication(form(defined, *arguments), bounds)

    def _affected_invariants(self, effect: Effect) -> Iterator[tuple[int, tuple[tuple[Any, FNode], ...]]]:
        """The invariants that mention the effect's fluent, each with the variables that its arguments fix."""
        for index, (variables, body) in enumerate(self._invariants):
            free = set(variables) - _quantified(body)
            for mention in fluents_in(body):
                if mention.fluent() != effect.fluent.fluent():
                    continue
                pairs = list(zip(mention.args, effect.fluent.args))
                if any(read.is_constant() and written.is_constant() and read != written for read, written in pairs):
                    continue
                yield index, tuple((read.variable(), written) for read, written in pairs
                                   if read.is_variable_exp() and read.variable() in free
                                   and (written.is_parameter_exp() or written.is_object_exp())
                                   and is_subtype(written.type, read.type))

    def _invariant(self, index: int, fixed: Scope) -> str:
        variables, body = self._invariants[index]
        lookups = Lookups()
        scope = self._formulas.bind([variable for variable in variables if variable not in fixed], fixed, lookups)
        return lookups.forall(self._formulas.holds(body, scope))
