"""A plan of Unified Planning as a list of steps."""

from __future__ import annotations

import copy
from dataclasses import dataclass
from fractions import Fraction

import networkx
from unified_planning.model import DurativeAction, Problem
from unified_planning.plans import ActionInstance, Plan, PlanKind

import loosen

PLAN_KINDS = (PlanKind.SEQUENTIAL_PLAN, PlanKind.TIME_TRIGGERED_PLAN, PlanKind.PARTIAL_ORDER_PLAN)


@dataclass(frozen=True)
class TimedStep:
    """An action instance and its times. An instantaneous action lasts 0.

    A `duration` that was given as a float is the decimal that it was written as, and `binary` is the float's own value.
    """

    instance: ActionInstance
    start: Fraction
    duration: Fraction = Fraction(0)
    binary: Fraction | None = None

    @property
    def durative(self) -> bool:
        """Whether the step has an end apart from its start."""
        return isinstance(self.instance.action, DurativeAction)

    @property
    def end(self) -> Fraction:
        """The time at which the step ends."""
        return self.start + self.duration


class InvalidStep(Exception):
    """Why a plan is invalid, the step that is to blame if there is one, and whether it is the goal that fails."""

    def __init__(self, message: str, instance: ActionInstance | None = None, *, goal: bool = False) -> None:
        super().__init__(message)
        self.instance = instance
        self.goal = goal


def in_sequence(instances: list[ActionInstance]) -> list[TimedStep]:
    """Instantaneous steps, each at a time of its own."""
    return [TimedStep(instance, Fraction(position)) for position, instance in enumerate(instances)]


def distinct(instances: list[ActionInstance]) -> list[ActionInstance]:
    """Copies an instance where it comes again, since a `PartialOrderPlan` tells steps apart by identity."""
    seen: set[int] = set()
    result = []
    for instance in instances:
        result.append(copy.copy(instance) if id(instance) in seen else instance)
        seen.add(id(instance))
    return result


def require_plan(plan: Plan) -> None:
    """Raises an error unless it is a plan of a kind that loosen takes."""
    if not isinstance(plan, Plan):
        raise TypeError(f"expected a plan of Unified Planning, not {type(plan).__name__}")
    if plan.kind not in PLAN_KINDS:
        raise loosen.Unsupported(f"loosen does not support a {plan.kind.name}")


class InputPlan:
    """The steps of a plan in the order of one execution, and for a partial order the arcs between their ids.

    A step's id is its place in `steps`, from 1. Raises `InvalidStep` if a step is none of the problem's.
    """

    #: Of a `BrokenPlan`: how many more steps name what the problem does not have. Their ids come last.
    unknown_steps = 0

    def __init__(self, problem: Problem, plan: Plan) -> None:
        require_plan(plan)
        self.timed: bool = plan.kind == PlanKind.TIME_TRIGGERED_PLAN
        self.arcs: list[tuple[int, int]] | None = None
        if self.timed:
            self.steps = sorted((_timed_step(*entry) for entry in plan.timed_actions), key=lambda step: step.start)
        elif plan.kind == PlanKind.SEQUENTIAL_PLAN:
            self.steps = in_sequence(plan.actions)
        else:
            self._read_order(plan.get_adjacency_list)
        _require_own(problem, self.instances)
        if not self.timed and (problem.timed_effects or any(step.durative for step in self.steps)):
            raise loosen.Unsupported(f"loosen does not support a {plan.kind.name} with durative actions or timed "
                                     "effects; give a TimeTriggeredPlan")

    @property
    def instances(self) -> list[ActionInstance]:
        """The action instances of the steps."""
        return [step.instance for step in self.steps]

    def _read_order(self, successors: dict[ActionInstance, list[ActionInstance]]) -> None:
        graph = networkx.DiGraph(successors)
        place = {instance: index for index, instance in enumerate(successors)}
        try:
            order = list(networkx.lexicographical_topological_sort(graph, key=place.__getitem__))
        except networkx.NetworkXUnfeasible:
            instance = networkx.find_cycle(graph)[0][0]
            raise InvalidStep(f"the orderings form a cycle through {instance}", instance) from None
        ids = {instance: number for number, instance in enumerate(order, 1)}
        self.steps = in_sequence(order)
        self.arcs = [(ids[before], ids[after]) for before, after in graph.edges]


def _exact(time: Fraction | float) -> Fraction:
    # A float stands for the decimal that it was written as.
    return Fraction(str(time)) if isinstance(time, float) else Fraction(time)


def _timed_step(start: Fraction, instance: ActionInstance, duration: Fraction | None) -> TimedStep:
    if start < 0:
        raise InvalidStep(f"{instance} starts before time 0", instance)
    if not isinstance(instance.action, DurativeAction):
        return TimedStep(instance, _exact(start))
    if duration is None or duration < 0:
        raise InvalidStep(f"{instance} is durative, but its duration is {duration}", instance)
    binary = Fraction(duration) if isinstance(duration, float) else None
    return TimedStep(instance, _exact(start), _exact(duration), binary)


def _require_own(problem: Problem, instances: list[ActionInstance]) -> None:
    actions = {action.name: action for action in problem.actions}
    objects = set(problem.all_objects)
    for instance in instances:
        own = actions.get(instance.action.name)
        if own is not instance.action and own != instance.action:
            raise InvalidStep(f"the action of {instance} is not the problem's", instance)
        for argument in instance.actual_parameters:
            if not argument.is_constant() or (argument.is_object_exp() and argument.object() not in objects):
                raise InvalidStep(f"{argument} in {instance} is no object of the problem", instance)
