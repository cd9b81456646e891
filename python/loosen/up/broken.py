"""A plan for `repair`, which may be wrong in any way, or be for an earlier version of the problem."""

from __future__ import annotations

from fractions import Fraction

import networkx
from unified_planning.exceptions import UPException
from unified_planning.model import DurativeAction, Problem
from unified_planning.plans import (ActionInstance, PartialOrderPlan, Plan, PlanKind, SequentialPlan,
                                    TimeTriggeredPlan)

from .steps import InputPlan, require_plan


class BrokenPlan(InputPlan):
    """The steps that the problem has, by the names of their actions and objects.

    It is timed if the problem needs times. Any will do for a plan that has none, since they are mended too.
    """

    def __init__(self, problem: Problem, plan: Plan) -> None:
        require_plan(plan)
        steps = _timed_steps(plan)
        own = {id(instance): _own_instance(problem, instance) for _, instance, _ in steps}
        known = [(max(start, Fraction(0)), own[id(instance)], max(duration or Fraction(0), Fraction(0)))
                 for start, instance, duration in steps if own[id(instance)] is not None]
        needs_times = problem.timed_effects or any(isinstance(action, DurativeAction) for action in problem.actions)
        if plan.kind == PlanKind.TIME_TRIGGERED_PLAN or needs_times:
            plan = TimeTriggeredPlan(known, problem.environment)
        elif plan.kind == PlanKind.PARTIAL_ORDER_PLAN and len(known) == len(steps) and _is_acyclic(plan):
            plan = PartialOrderPlan({own[id(instance)]: [own[id(later)] for later in successors]
                                     for instance, successors in plan.get_adjacency_list.items()}, problem.environment)
        else:
            plan = SequentialPlan([instance for _, instance, _ in known], problem.environment)
        super().__init__(problem, plan)
        self.unknown_steps = len(steps) - len(known)


def _is_acyclic(plan: PartialOrderPlan) -> bool:
    return bool(networkx.is_directed_acyclic_graph(networkx.DiGraph(plan.get_adjacency_list)))


def _timed_steps(plan: Plan) -> list[tuple[Fraction, ActionInstance, Fraction | None]]:
    if plan.kind == PlanKind.TIME_TRIGGERED_PLAN:
        return list(plan.timed_actions)
    if plan.kind == PlanKind.SEQUENTIAL_PLAN:
        instances = plan.actions
    else:
        instances = list(plan.get_adjacency_list)
        if _is_acyclic(plan):
            instances = list(networkx.topological_sort(networkx.DiGraph(plan.get_adjacency_list)))
    return [(Fraction(place), instance, None) for place, instance in enumerate(instances)]


def _own_instance(problem: Problem, instance: ActionInstance) -> ActionInstance | None:
    """The instance itself if it is the problem's, and None if the problem has nothing by its names."""
    try:
        action = problem.action(instance.action.name)
        arguments = [problem.object(node.object().name) if node.is_object_exp() else node.constant_value()
                     for node in instance.actual_parameters]
        if len(arguments) != len(action.parameters):
            return None
        own = ActionInstance(action, arguments)
    except UPException:
        return None
    return instance if (own.action, own.actual_parameters) == (instance.action, instance.actual_parameters) else own
