"""A problem and a plan as the PDDL that loosen reads.

Unified Planning's own writer is not used, because what it writes is another task: it drops the bounds of types, rounds
fractions to ten digits, takes an undefined Boolean for false and reads a durative action's cost at its end. It also
refuses object fluents and numeric parameters.

The translation is sound for sequences. A PDDL state encodes one state of the problem, as `Vocabulary` and `Formulas`
describe. A step's conditions say that all that it reads is defined, that its own conditions hold, and that its
assignments to object fluents agree; its effects then lead to the encoding of the successor. Bounds and invariants hold
by the argument in `effects`. So each linearisation that loosen shows to be valid is valid for the problem. The converse
fails only where one step assigns the same number to a fluent twice, which PDDL forbids. A timed result is a single
execution, and `Replay` checks it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from unified_planning.model import Action, DurativeAction, Fluent, FNode, Problem
from unified_planning.plans import ActionInstance

import loosen

from .effects import Effects
from .formulas import TRUE, Formulas, Lookups, Scope, conjunction, form
from .metrics import metric_of, read_at_end
from .names import decimal
from .replay import Snap, snaps_of, timed_effects
from .state import Value, constant, explicit_values, is_numeric
from .steps import InputPlan
from .vocabulary import Vocabulary


def _lines(head: str, parts: Sequence[str]) -> str:
    return "\n  ".join([f"({head}", *parts]) + ")"


def _time(value: Fraction) -> str:
    # The point keeps 0, 1, 2 from being read as the numbers of a list.
    return decimal(value) + ".0" * (value.denominator == 1)


class Translation:
    """The PDDL for a problem and a plan, and the way back from loosen's steps. `Effects` explains `exclusive`."""

    def __init__(self, problem: Problem, plan: InputPlan, *, exclusive: bool = False, adds_steps: bool = False) -> None:
        self._problem = problem
        self._plan = plan
        self._adds_steps = adds_steps
        #: The actions of the PDDL domain. A plan without times has no room for durative ones.
        self.actions = [action for action in problem.actions if plan.timed or not isinstance(action, DurativeAction)]
        self.vocabulary = Vocabulary(problem, self.actions, plan.instances)
        self._formulas = Formulas(self.vocabulary)
        self._effects = Effects(problem, self.vocabulary, self._formulas, timed=plan.timed, exclusive=exclusive)
        self._metric = metric_of(problem)
        self._has_costs = self._metric is not None and self._metric.is_minimize_action_costs()
        self._name = self.vocabulary.names.fresh(problem.name or "task")
        self._actions = {self.vocabulary.names[action.name]: action for action in self.actions}
        self._literals = {self.vocabulary.object_name(value): value for value in self.vocabulary.literals.values()}
        self._objects = {self.vocabulary.object_name(item): item for item in problem.all_objects}
        by_text: dict[str, list[ActionInstance]] = {}
        self._equal_steps: dict[ActionInstance, list[ActionInstance]] = {}
        for step in dict.fromkeys(plan.instances):
            self._equal_steps[step] = by_text.setdefault(self.vocabulary.step_text(step), [])
            self._equal_steps[step].append(step)
        self._initial = _lines(":init", [*self._initial_facts(), *self._timed_facts()])
        self.domain = loosen.Text(self._domain(), "domain")

    def problem(self, further_goals: Sequence[FNode] = ()) -> loosen.Text:
        """The PDDL problem."""
        goals = [self._formulas.holds(goal, {}) for goal in [*self._problem.goals, *further_goals]]
        goals += [self._formulas.defined(node, {}) for node in read_at_end(self._metric)]
        goal = form(":goal", conjunction(goals + self._effects.final_conditions()))
        sections = [form(":domain", self._name), self._initial, goal, *self._metric_section()]
        return loosen.Text(_lines(f"define (problem {self._name})", sections), "problem")

    def plan(self) -> loosen.Text | dict[str, Any]:
        """The plan, in which a step has the same id as in the `InputPlan`."""
        texts = [self.vocabulary.step_text(instance) for instance in self._plan.instances]
        # No action has the domain's name.
        unknown = [form(self._name)] * self._plan.unknown_steps
        if self._plan.arcs is not None:
            return {"steps": [{"id": number, "action": text} for number, text in enumerate(texts + unknown, 1)],
                    "orderings": [{"before": before, "after": after} for before, after in self._plan.arcs]}
        if self._plan.timed:
            texts = [f"{_time(step.start)}: {text}" + f" [{_time(step.duration)}]" * step.durative
                     for step, text in zip(self._plan.steps, texts)]
            last = max((step.start for step in self._plan.steps), default=Fraction(0))
            unknown = [f"{_time(last)}: {text} [0.0]" for text in unknown]
        return loosen.Text("\n".join(texts + unknown) + "\n", "plan")

    def instance(self, action: loosen.Action) -> ActionInstance:
        """A new instance of the problem's own action and objects for one of loosen's steps."""
        own = self._actions[action.name]
        arguments = []
        for parameter, name in zip(own.parameters, action.arguments):
            value = self._objects[name] if parameter.type.is_user_type() else self._literals[name]
            arguments.append(int(value) if parameter.type.is_int_type() else value)
        return ActionInstance(own, tuple(arguments))

    def equal_steps(self, instance: ActionInstance) -> list[ActionInstance]:
        """For a step of the plan, all its steps with the same action and arguments. PDDL cannot tell them apart."""
        return self._equal_steps.get(instance, [])

    def _domain(self) -> str:
        vocabulary = self.vocabulary
        types, constants = [], []
        for kind, members in vocabulary.members.items():
            name, parent = vocabulary.type_name(kind), kind.father if kind.is_user_type() else None
            types.append(f"{name} - {'object' if parent is None else vocabulary.type_name(parent)}")
            constants += [f"{vocabulary.object_name(value)} - {name}" for value in members
                          if not kind.is_user_type() or value.type == kind]
        predicates, functions = [form(vocabulary.is_true, "?x")], [form(vocabulary.value_of, "?x")]
        for fluent in self._problem.fluents:
            parameters = [f"?x{index}" for index in range(fluent.arity)]
            symbol = form(vocabulary.names[fluent.name], *parameters, *["?value"] * fluent.type.is_user_type())
            (functions if is_numeric(fluent.type) else predicates).append(symbol)
            predicates += [form(companions[fluent], *parameters)
                           for companions in (vocabulary.defined, vocabulary.assigned) if fluent in companions]
        functions += ["(total-cost)"] * self._has_costs
        sections = [form(":types", *types), form(":constants", *constants), form(":predicates", *predicates),
                    form(":functions", *functions), *map(self._action, self.actions)]
        return _lines(f"define (domain {self._name})", sections)

    def _action(self, action: Action) -> str:
        parameters, snaps = Lookups(), snaps_of(action)
        scope = self._formulas.bind(action.parameters, {}, parameters)
        head = [self.vocabulary.names[action.name], ":parameters", form(*parameters.variables)]
        conditions, effects = self._snap(snaps.start, scope)
        cost = self._cost(action)
        if cost is not None:
            lookups = Lookups()
            amount = self._formulas.numeric(cost, scope, lookups)
            conditions.append(self._formulas.defined(cost, scope))
            effects.append(lookups.apply(form("increase", "(total-cost)", amount)))
        if not isinstance(action, DurativeAction):
            return form(":action", *head, ":precondition", conjunction(conditions), ":effect", conjunction(effects))
        conditions += [self._formulas.defined(bound, scope) for bound in (action.duration.lower, action.duration.upper)]
        end_conditions, end_effects = self._snap(snaps.end, scope)
        over_all = [self._formulas.holds(condition, scope) for condition in snaps.over_all]

        def timed(*groups: tuple[str, list[str]]) -> str:
            return conjunction(form(when, part) for when, parts in groups for part in parts if part != TRUE)

        return form(":durative-action", *head, ":duration", self._duration(action, scope),
                    ":condition", timed(("at start", conditions), ("over all", over_all), ("at end", end_conditions)),
                    ":effect", timed(("at start", effects), ("at end", end_effects)))

    def _snap(self, snap: Snap, scope: Scope) -> tuple[list[str], list[str]]:
        conditions = [self._formulas.holds(condition, scope) for condition in snap.conditions]
        return (conditions + self._effects.presuppositions(snap.effects, scope),
                [self._effects.effect(effect, scope) for effect in snap.effects])

    def _cost(self, action: Action) -> FNode | None:
        if self._metric is None or not self._has_costs:
            return None
        cost = self._metric.get_action_cost(action)
        if cost is None and (self._adds_steps or any(step.action.name == action.name for step in self._plan.instances)):
            raise loosen.InputError(f"the metric gives {action.name} no cost, and has no default")
        return cost

    def _duration(self, action: DurativeAction, scope: Scope) -> str:
        allowed, lookups = action.duration, Lookups()
        lower, upper = (self._formulas.numeric(bound, scope, lookups) for bound in (allowed.lower, allowed.upper))
        if lookups.variables:
            raise loosen.Unsupported(f"loosen does not support a nested term in the duration of {action.name}")
        if lower == upper and not allowed.is_left_open() and not allowed.is_right_open():
            return form("=", "?duration", lower)
        return form("and", form(">" if allowed.is_left_open() else ">=", "?duration", lower),
                    form("<" if allowed.is_right_open() else "<=", "?duration", upper))

    def _facts(self, fluent: Fluent, arguments: tuple[Value, ...], value: Value) -> Iterator[str]:
        """What is true where a state variable has this value."""
        vocabulary = self.vocabulary
        name, objects = vocabulary.names[fluent.name], [vocabulary.object_name(each) for each in arguments]
        if fluent in vocabulary.defined:
            yield form(vocabulary.defined[fluent], *objects)
        if is_numeric(fluent.type):
            yield form("=", form(name, *objects), decimal(value * vocabulary.scales[fluent]))
        elif fluent.type.is_user_type():
            yield form(name, *objects, vocabulary.object_name(value))
        elif value:
            yield form(name, *objects)

    def _initial_facts(self) -> Iterator[str]:
        vocabulary = self.vocabulary
        values = explicit_values(self._problem)
        for fluent, default in self._problem.fluents_defaults.items():
            if not default.is_false():
                for arguments in vocabulary.arguments_of(fluent):
                    values.setdefault((fluent, arguments), constant(default))
        for (fluent, arguments), value in values.items():
            yield from self._facts(fluent, arguments, value)
        for value in vocabulary.literals.values():
            if value is True:
                yield form(vocabulary.is_true, vocabulary.object_name(value))
            elif value is not False:
                stored = decimal(value * vocabulary.literal_scale)
                yield form("=", form(vocabulary.value_of, vocabulary.object_name(value)), stored)

    def _timed_facts(self) -> Iterator[str]:
        vocabulary = self.vocabulary
        for time, effect in timed_effects(self._problem):
            if not (effect.is_assignment() and effect.condition.is_true()
                    and all(node.is_constant() for node in (effect.value, *effect.fluent.args))):
                raise loosen.Unsupported(f"loosen does not support the timed effect '{effect}': it must assign a "
                                         "constant to one state variable, without a condition")
            fluent, value = effect.fluent.fluent(), constant(effect.value)
            arguments = tuple(map(constant, effect.fluent.args))
            atom = [vocabulary.names[fluent.name], *map(vocabulary.object_name, arguments)]
            facts = list(self._facts(fluent, arguments, value))
            if fluent.type.is_user_type():
                facts += [form("not", form(*atom, vocabulary.object_name(other)))
                          for other in vocabulary.members[fluent.type] if other != value]
            elif value is False:
                facts.append(form("not", form(*atom)))
            yield from (form("at", decimal(time), fact) for fact in facts)

    @property
    def has_all_plans(self) -> bool:
        """Whether each plan of the problem is surely one of the PDDL task. Only numbers can get in the way."""
        kinds = [parameter.type for action in self._problem.actions for parameter in action.parameters]
        return not any(map(is_numeric, [*kinds, *(fluent.type for fluent in self._problem.fluents)]))

    @property
    def states_metric(self) -> bool:
        """Whether the PDDL problem has the problem's metric."""
        return bool(self._metric_section())

    def _metric_section(self) -> list[str]:
        metric = self._metric
        if metric is None or metric.is_oversubscription() or metric.is_minimize_sequential_plan_length():
            return []
        if self._has_costs or metric.is_minimize_makespan():
            return [form(":metric minimize", "(total-cost)" if self._has_costs else "(total-time)")]
        lookups = Lookups()
        value = self._formulas.numeric(metric.expression, {}, lookups)
        direction = "minimize" if metric.is_minimize_expression_on_final_state() else "maximize"
        # PDDL cannot state one that has to look objects up.
        return [] if lookups.variables else [form(":metric", direction, value)]
