"""Random problems, judged by Unified Planning's validators."""

import itertools
from fractions import Fraction

import pytest
from up_oracle import TIMED_VALIDATOR, assert_accepted, is_valid, linearisations
from up_random import THIRD, RandomTask
from unified_planning.engines import UPSequentialSimulator
from unified_planning.exceptions import UPInvalidActionError
from unified_planning.model import DurativeAction
from unified_planning.plans import PartialOrderPlan, SequentialPlan, TimeTriggeredPlan

import loosen
import loosen.up

pytestmark = pytest.mark.filterwarnings("ignore::loosen.InputWarning")

QUICK = {"time_limit": 0.05, "threads": 1}


def grow(task, make_plan, make_entry, accepts, length=4):
    """The entries of a valid plan. The problem gets some goals that it meets."""
    entries, problem = [], task.problem
    for _ in range(4 * length):
        entry = make_entry(entries)
        if len(entries) < length and accepts(make_plan([*entries, entry])):
            entries.append(entry)
    for goal in task.goals() if entries else ():
        met = list(problem.goals)
        problem.add_goal(goal)
        if not accepts(make_plan(entries)):
            problem.clear_goals()
            for earlier in met:
                problem.add_goal(earlier)
    return entries


def check_sequential(seed):
    """Returns how many of the random orders were valid, and how many were not."""
    task = RandomTask(seed)
    problem = task.problem
    # The validator is this simulator, built anew for every plan.
    simulator = UPSequentialSimulator(problem)

    def accepts(plan):
        state = simulator.get_initial_state()
        try:
            for step in plan.actions:
                state = simulator.apply(state, step) if state is not None else None
        except UPInvalidActionError:
            return False
        return state is not None and simulator.is_goal(state)

    steps = grow(task, SequentialPlan, lambda _: task.step(), accepts)
    if not steps:
        return 0, 0
    for command, options in (("deorder", {}), ("deorder", {"method": "mld"}), ("reorder", {"minimize": "orderings"}),
                             ("improve", {})):
        result = loosen.up.run(command, problem, SequentialPlan(steps), **options, **QUICK).plan()
        assert all(map(accepts, linearisations(result)))
    verdicts = []
    for more in ([], [task.step()], [task.step(), task.step()]):
        order = {step: [] for step in steps + more}
        for before, after in itertools.combinations(order, 2):
            order[before] += [after] * (task.draw.random() < 0.6)
        partial = PartialOrderPlan(order)
        verdicts.append(all(map(accepts, partial.all_sequential_plans())))
        assert is_valid(loosen.up.validate(problem, partial)) == verdicts[-1]
    return verdicts.count(True), verdicts.count(False)


def check_temporal(seed):
    """Returns the number of results."""
    task = RandomTask(seed, temporal=True)
    problem, draw = task.problem, task.draw

    def entry(earlier):
        # Each step has an offset of its own, so that no two points coincide.
        step, start = task.step(), draw.randint(0, 4) + Fraction(len(earlier) + 1, 100)
        if not isinstance(step.action, DurativeAction):
            return start, step, None
        allowed = step.action.duration
        if allowed.is_left_open():
            return start, step, draw.choice([2 * THIRD, Fraction(4)])
        fixed = allowed.lower.substitute(dict(zip(step.action.parameters, step.actual_parameters))).simplify()
        return start, step, Fraction(fixed.constant_value())

    def accepts(plan):
        return is_valid(loosen.up.validate(problem, plan))

    plan = TimeTriggeredPlan(grow(task, TimeTriggeredPlan, entry, accepts, 4))
    if not plan.timed_actions:
        return 0
    assert_accepted(problem, plan)
    problem.self_overlapping = True
    problem.epsilon = draw.choice([None, None, Fraction(1, 20)])
    for command, options in (("deorder", {}), ("deorder", {"method": "mld"}), ("reorder", {}), ("improve", {})):
        result = loosen.up.run(command, problem, plan, **options, **QUICK).plan()
        assert_accepted(problem, result)
        assert accepts(result)
    return 4


def test_sequential_results_and_verdicts_on_partial_orders_agree_with_the_validator():
    valid, invalid = map(sum, zip(*map(check_sequential, range(16))))
    assert valid >= 5 and invalid >= 5


@pytest.mark.skipif(TIMED_VALIDATOR is None, reason="this Unified Planning has no validator for timed plans")
def test_temporal_results_pass_the_validator():
    assert sum(map(check_temporal, range(16))) >= 40
