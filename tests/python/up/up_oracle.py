"""Unified Planning's own validators and examples, across its releases."""

import itertools
import random
import warnings

import pytest

pytest.importorskip("unified_planning", reason="Unified Planning is not installed")

from unified_planning.engines import plan_validator  # noqa: E402
from unified_planning.plans import PlanKind, SequentialPlan  # noqa: E402

# Release 1.0 has none. There, timed plans have only loosen's own exact check.
TIMED_VALIDATOR = getattr(plan_validator, "TimeTriggeredPlanValidator", None)
MOST_LINEARISATIONS = 24


def verdict(problem, plan):
    """The result of Unified Planning's validator for a sequential or a time-triggered plan."""
    engine = TIMED_VALIDATOR if plan.kind == PlanKind.TIME_TRIGGERED_PLAN else plan_validator.SequentialPlanValidator
    validator = engine(environment=problem.environment)
    # Its list of features lacks some that it handles, such as a plan's length as the metric of a timed plan.
    validator.skip_checks = True
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return validator.validate(problem, plan)


def is_valid(result):
    return result.status.name == "VALID"


def linearisations(plan):
    """All linearisations of a partial order if they are few, and otherwise a seeded sample."""
    first = list(itertools.islice(plan.all_sequential_plans(), MOST_LINEARISATIONS + 1))
    if len(first) <= MOST_LINEARISATIONS:
        return first
    draw, successors = random.Random(0), plan.get_adjacency_list
    sample = []
    for _ in range(MOST_LINEARISATIONS):
        left, sequence = list(successors), []
        while left:
            waiting = {after for before in left for after in successors[before]}
            sequence.append(draw.choice([step for step in left if step not in waiting]))
            left.remove(sequence[-1])
        sample.append(SequentialPlan(sequence, plan.environment))
    return sample


def instances(plan):
    if plan.kind == PlanKind.TIME_TRIGGERED_PLAN:
        return [instance for _, instance, _ in plan.timed_actions]
    return list(plan.actions if plan.kind == PlanKind.SEQUENTIAL_PLAN else plan.get_adjacency_list)


def assert_accepted(problem, plan):
    """The plan is made of the problem's own actions and objects, and Unified Planning finds it valid."""
    assert plan.environment is problem.environment
    for instance in instances(plan):
        assert instance.action == problem.action(instance.action.name)
        assert all(node.object() in problem.all_objects for node in instance.actual_parameters if node.is_object_exp())
    if plan.kind == PlanKind.TIME_TRIGGERED_PLAN and TIMED_VALIDATOR is None:
        return
    for execution in linearisations(plan) if plan.kind == PlanKind.PARTIAL_ORDER_PLAN else [plan]:
        result = verdict(problem, execution)
        assert is_valid(result), f"{execution}\n{result.log_messages}"


def examples():
    """The name, the problem, the valid plans and the invalid plans of each example."""
    module = pytest.importorskip("unified_planning.test.examples", reason="Unified Planning came without its examples")
    for name, example in module.get_example_problems().items():
        if hasattr(example, "valid_plans"):
            yield name, example.problem, example.valid_plans, example.invalid_plans
        else:
            yield name, example.problem, [example.plan] if example.plan is not None else [], []
