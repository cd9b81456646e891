"""Runs one execution of a plan by the rules of Unified Planning, in exact fractions.

loosen's core runs PDDL, in whole millionths and with a tolerance for rounded durations. This check shares nothing with
the translation, so a plan that it passes is valid whatever the core was given. Unified Planning's validators cannot
take its place: release 1.0 has none for timed plans, and the later one does not check bounded types.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from unified_planning.model import Action, DurativeAction, Effect, FNode, Problem, Timing

import loosen

from .state import Binding, State, StateVariable, Undefined, Value, binding_of, describe, within
from .steps import InvalidStep, TimedStep


@dataclass
class Snap:
    """What an action needs and does at its start or its end."""

    conditions: list[FNode] = field(default_factory=list)
    effects: list[Effect] = field(default_factory=list)


@dataclass
class Snaps:
    """An action in the form of PDDL 2.1. An instantaneous one has only a start."""

    start: Snap = field(default_factory=Snap)
    over_all: list[FNode] = field(default_factory=list)
    end: Snap = field(default_factory=Snap)


def snaps_of(action: Action) -> Snaps:
    """Sorts the conditions and effects of an action by when they apply."""
    if not isinstance(action, DurativeAction):
        return Snaps(Snap(list(action.preconditions), list(action.effects)))
    snaps = Snaps()

    def snap_at(timing: Timing) -> Snap:
        if timing.delay != 0 or timing.is_global():
            raise loosen.Unsupported(f"loosen does not support the timing '{timing}' in {action.name}")
        return snaps.start if timing.is_from_start() else snaps.end

    for interval, conditions in action.conditions.items():
        first, last = snap_at(interval.lower), snap_at(interval.upper)
        if not interval.is_left_open():
            first.conditions += conditions
        # A closed end adds nothing: a condition there is read before the effects, in the last state of the interval.
        if first is snaps.start and last is snaps.end:
            snaps.over_all += conditions
    for timing, effects in action.effects.items():
        snap_at(timing).effects.extend(effects)
    return snaps


def timed_effects(problem: Problem) -> list[tuple[Fraction, Effect]]:
    """The problem's own effects, with their times."""
    if not all(timing.is_from_start() for timing in problem.timed_effects):
        raise loosen.Unsupported("loosen does not support a timed effect at the end of the plan")
    return [(Fraction(timing.delay), effect) for timing, effects in problem.timed_effects.items() for effect in effects]


@dataclass(frozen=True)
class Point:
    """The start or the end of the step with this index. Without an index, the problem's effects at `time`."""

    step: int | None
    at_end: bool = False
    time: Fraction = Fraction(0)


@dataclass(frozen=True)
class _Update:
    point: Point
    effect: int
    assigns: bool
    value: Value


class Replay:
    """Runs the steps, and raises `InvalidStep` at the first fault.

    In a `timed` plan, two effects must not assign one number or object at once even if they agree; in a sequence they
    may. With `rounded`, a duration need not be exact, and points that assign one atom may coincide. `durations` and
    `clashes` then say what has to change.
    """

    def __init__(self, problem: Problem, steps: Sequence[TimedStep], *, timed: bool, rounded: bool = False) -> None:
        self._problem = problem
        self._steps = steps
        self._is_timed = timed
        self._rounded = rounded
        self._bindings = [binding_of(step.instance) for step in steps]
        snaps = {action.name: snaps_of(action) for action in problem.actions}
        self._snaps = [snaps[step.instance.action.name] for step in steps]
        self._metric = next(iter(problem.quality_metrics), None)
        self._invariants = problem.state_invariants
        self._timed: dict[Fraction, list[Effect]] = defaultdict(list)
        for time, effect in timed_effects(problem):
            self._timed[time].append(effect)
        self._cost: Fraction | None = Fraction(0)
        #: The final state.
        self.state = State(problem)
        #: For each step, the duration that its action allows and that is nearest to the given one.
        self.durations = [step.duration for step in steps]
        #: Groups of simultaneous points that assign the same atom.
        self.clashes: list[list[Point]] = []
        self._run()

    def metric_value(self) -> Fraction | None:
        """The value of the problem's quality metric; None if there is none, or if it gives some step no cost."""
        metric = self._metric
        if metric is None:
            return None
        if metric.is_minimize_action_costs():
            return self._cost
        if metric.is_minimize_sequential_plan_length():
            return Fraction(len(self._steps))
        if metric.is_minimize_makespan():
            return max([Fraction(0), *self._timed, *(step.end for step in self._steps)])
        if metric.is_oversubscription():
            return Fraction(sum(gain for goal, gain in metric.goals.items() if self.state.evaluate(goal, {})))
        return Fraction(self.state.evaluate(metric.expression, {}))

    def _run(self) -> None:
        self._require_bounds(self.state.values, None)
        self._require(self._invariants, None, "state invariant", " in the initial state")
        happenings: dict[Fraction, list[Point]] = defaultdict(list)
        for index, step in enumerate(self._steps):
            happenings[step.start].append(Point(index))
            if step.durative:
                happenings[step.end].append(Point(index, at_end=True))
        for time in self._timed:
            happenings[time].append(Point(None, time=time))
        running: dict[int, None] = {}
        for time in sorted(happenings):
            self._happen(happenings[time])
            for point in happenings[time]:
                if point.step is not None and point.at_end:
                    del running[point.step]
                elif point.step is not None and self._steps[point.step].durative:
                    running[point.step] = None
            for index in running:
                self._require(self._snaps[index].over_all, index, "condition", f" after time {float(time):g}")
        try:
            self._require(self._problem.goals, None, "goal", " at the end")
        except InvalidStep as fault:
            fault.goal = True
            raise
        try:
            self.metric_value()
        except Undefined as undefined:
            raise InvalidStep(f"the metric reads {undefined}, which is undefined at the end", goal=True) from None

    def _happen(self, points: list[Point]) -> None:
        """Applies simultaneous points. All their conditions and values are read before any of their effects."""
        updates: dict[StateVariable, list[_Update]] = defaultdict(list)
        for point in points:
            try:
                for variable, update in self._updates(point):
                    updates[variable].append(update)
            except Undefined as undefined:
                raise self._fault(point.step, f"{undefined} is undefined") from None
        self.state.values.update({variable: self._combine(variable, group) for variable, group in updates.items()})
        for variable, group in updates.items():
            self._require_bounds([variable], group[-1].point.step)
        self._require(self._invariants, points[0].step, "state invariant", " afterwards")

    def _updates(self, point: Point) -> Iterator[tuple[StateVariable, _Update]]:
        binding: Binding = {}
        if point.step is None:
            effects = self._timed[point.time]
        else:
            snap = self._snaps[point.step].end if point.at_end else self._snaps[point.step].start
            effects, binding = snap.effects, self._bindings[point.step]
            self._require(snap.conditions, point.step, "condition", " at its end" * point.at_end)
            if not point.at_end:
                self._start(point.step)
        for number, effect in enumerate(effects):
            for inner in self.state.bindings(effect.forall, binding):
                variable = self.state.variable(effect.fluent, inner)
                if self.state.evaluate(effect.condition, inner):
                    value = self.state.evaluate(effect.value, inner)
                    if not effect.is_assignment():
                        self.state.read(variable)
                    change = -value if effect.is_decrease() else value
                    yield variable, _Update(point, number, effect.is_assignment(), change)

    def _start(self, index: int) -> None:
        step, binding = self._steps[index], self._bindings[index]
        if self._metric is not None and self._metric.is_minimize_action_costs():
            cost = self._metric.get_action_cost(step.instance.action)
            if cost is None or self._cost is None:
                self._cost = None
            else:
                self._cost += self.state.evaluate(cost, binding)
        if not step.durative:
            return
        allowed = step.instance.action.duration
        lower, upper = self.state.evaluate(allowed.lower, binding), self.state.evaluate(allowed.upper, binding)
        self.durations[index] = min(max(step.duration, lower), upper)
        excluded = [lower] * allowed.is_left_open() + [upper] * allowed.is_right_open()
        # A problem keeps a float's binary value, so the same float in a plan means that bound.
        duration = step.binary if step.binary in (lower, upper) else step.duration
        if not self._rounded and (not lower <= duration <= upper or duration in excluded):
            interval = f"{'[('[allowed.is_left_open()]}{lower}, {upper}{'])'[allowed.is_right_open()]}"
            raise self._fault(index, f"its duration {duration} is not in {interval}")

    def _combine(self, variable: StateVariable, updates: list[_Update]) -> Value:
        """The value that simultaneous updates give a state variable."""
        if not any(update.assigns for update in updates):
            return self.state.read(variable) + sum(update.value for update in updates)
        points = list(dict.fromkeys(update.point for update in updates))
        if variable[0].type.is_bool_type() and (len(points) == 1 or self._rounded):
            if len(points) > 1:
                self.clashes.append(points)
            # The add wins over the delete.
            return any(update.value for update in updates)
        first = updates[0]
        if len(points) == 1 and all(update.assigns and update.value == first.value
                                    and (update.effect == first.effect or not self._is_timed) for update in updates):
            return first.value
        blamed = next((point.step for point in reversed(points) if point.step is not None), None)
        raise self._fault(blamed, f"simultaneous effects conflict over {describe(variable)}")

    def _require_bounds(self, variables: Iterable[StateVariable], index: int | None) -> None:
        for variable in variables:
            value, kind = self.state.values[variable], variable[0].type
            if not within(kind, value):
                raise self._fault(index, f"{describe(variable)} gets the value {value}, which is outside {kind}")

    def _require(self, conditions: list[FNode], index: int | None, noun: str, when: str) -> None:
        binding = {} if index is None else self._bindings[index]
        for condition in conditions:
            try:
                if not self.state.evaluate(condition, binding):
                    raise self._fault(index, f"the {noun} {condition} does not hold{when}")
            except Undefined as undefined:
                raise self._fault(index, f"the {noun} {condition} reads {undefined}, which is undefined") from None

    def _fault(self, index: int | None, message: str) -> InvalidStep:
        if index is None:
            return InvalidStep(message)
        instance = self._steps[index].instance
        return InvalidStep(f"step {index + 1}, {instance}: {message}", instance)
