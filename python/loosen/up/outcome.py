"""A result of loosen as a plan of Unified Planning."""

from __future__ import annotations

from fractions import Fraction

from unified_planning.model import Problem
from unified_planning.plans import (ActionInstance, PartialOrderPlan, Plan, PlanKind, SequentialPlan,
                                    TimeTriggeredPlan)

import loosen

from ..errors import warn
from .replay import Replay
from .retiming import exact_schedule
from .steps import PLAN_KINDS, InputPlan, InvalidStep, TimedStep, distinct, in_sequence
from .translation import Translation


def require_plan_kind(kind: PlanKind | None) -> None:
    """Raises `loosen.InvalidOption` unless loosen can return a plan of this kind."""
    if kind is not None and kind not in PLAN_KINDS:
        raise loosen.InvalidOption(f"kind must be one of {', '.join(map(str, PLAN_KINDS))}, not {kind!r}")


class Outcome:
    """What `run` found.

    Attributes:
        result: The `loosen.Result`, with the makespan, the proof and the pictures. It speaks of PDDL's names.
        instances: The action instance for each step id of `result`. A step that stays has the input's own.
    """

    def __init__(self, problem: Problem, given: InputPlan, translation: Translation, result: loosen.Result, *,
                 strict: bool) -> None:
        self._problem = problem
        self._timed = given.timed or result.temporal
        self._strict = strict
        self.result = result
        self.instances: dict[int, ActionInstance] = {}
        self._durations: dict[int, Fraction] = {}
        self._schedule: list[TimedStep] | None = None
        own = distinct(given.instances)
        for step in result.steps:
            if step.added or step.was is not None:
                self.instances[step.id] = translation.instance(step.action)
            else:
                self.instances[step.id] = own[step.id - 1]
                self._durations[step.id] = given.steps[step.id - 1].duration

    def plan(self, kind: PlanKind | None = None) -> Plan:
        """The result as a plan: by default a `TimeTriggeredPlan` if the input was one, or else a `PartialOrderPlan`.

        Raises `loosen.Inexpressible` if a plan of that kind would be invalid. Warns with a `loosen.InputWarning` if
        it is valid, but lacks something that binds its execution.
        """
        require_plan_kind(kind)
        if kind is None:
            kind = PlanKind.TIME_TRIGGERED_PLAN if self._timed else PlanKind.PARTIAL_ORDER_PLAN
        if kind == PlanKind.TIME_TRIGGERED_PLAN:
            return self._time_triggered()
        if self.result.temporal:
            raise loosen.Inexpressible(f"a {kind.name} cannot hold a temporal plan")
        if kind == PlanKind.PARTIAL_ORDER_PLAN and self.result.blocks:
            raise loosen.Inexpressible("a PartialOrderPlan cannot hold blocks, without which the order is invalid; "
                                       "ask for a SequentialPlan or a TimeTriggeredPlan")
        sequence = [self.instances[step.id] for step in self.result.sequence]
        try:
            Replay(self._problem, in_sequence(sequence), timed=False)
        except InvalidStep as fault:
            raise loosen.Inexpressible(f"the result is invalid for Unified Planning: {fault}") from None
        if any(step.release or step.deadline is not None for step in self.result.steps):
            self._warn(f"a {kind.name} cannot hold release times and deadlines; a TimeTriggeredPlan meets them",
                       loosen.DroppedConstraint)
        if kind == PlanKind.SEQUENTIAL_PLAN:
            return SequentialPlan(sequence, self._problem.environment)
        if not self.result.definite:
            self._warn("some unordered steps must not overlap, which a PartialOrderPlan cannot say; every sequence of "
                       "it is valid, and result.conflicts of loosen.up.run names them")
        successors: dict[ActionInstance, list[ActionInstance]] = {instance: [] for instance in sequence}
        for ordering in self.result.orderings:
            successors[self.instances[ordering.before]].append(self.instances[ordering.after])
        return PartialOrderPlan(successors, self._problem.environment)

    def _time_triggered(self) -> TimeTriggeredPlan:
        if self._schedule is None:
            steps = exact_schedule(self._problem, self.result, self.instances, self._durations)
            self._schedule = sorted(steps, key=lambda step: step.start)
        return TimeTriggeredPlan([(step.start, step.instance, step.duration if step.durative else None)
                                  for step in self._schedule], self._problem.environment)

    def _warn(self, message: str, category: type[loosen.InputWarning] = loosen.InputWarning) -> None:
        if self._strict:
            raise loosen.StrictWarning(message)
        warn(message, category)
