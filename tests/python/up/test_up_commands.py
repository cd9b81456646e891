"""The functions of loosen.up: names, instances, kinds of plan and options."""

from fractions import Fraction

import pytest
from up_oracle import assert_accepted, instances, is_valid
from up_tasks import Errands, action, arc_count, durative, problem_of, sequence, timed
from unified_planning.environment import Environment
from unified_planning.model import Fluent, InstantaneousAction, Object
from unified_planning.plans import ActionInstance, PartialOrderPlan, PlanKind, SequentialPlan
from unified_planning.shortcuts import IntType, Not

import loosen
import loosen.up

QUICK = {"time_limit": 0.3, "threads": 1}
TIMED = PlanKind.TIME_TRIGGERED_PLAN


@pytest.fixture
def task():
    return Errands()


def starts(plan, of):
    start = {instance: time for time, instance, _ in plan.timed_actions}
    return [start[instance] for instance in of.actions]


def test_steps_that_stay_are_the_callers_own(task):
    result = loosen.up.deorder(task.problem, task.shared)
    assert result.get_adjacency_list == {step: [] for step in task.shared.actions}


def test_an_instance_that_is_used_twice_becomes_two_steps(task):
    work, rest, other = task.alone.actions
    result = loosen.up.deorder(task.problem, SequentialPlan([work, rest, other, rest]))
    assert len(instances(result)) == 4 and instances(result).count(rest) == 1
    assert_accepted(task.problem, result)


@pytest.mark.parametrize("own_environment", [False, True])
def test_new_steps_have_the_problems_own_objects(own_environment):
    task = Errands(Environment() if own_environment else None)
    outcome = loosen.up.run("improve", task.problem, task.alone, **QUICK)
    assert outcome.result.makespan == 1
    assert {step.actual_parameters[0].object() for step in outcome.instances.values()} == set(task.robots)
    assert outcome.plan().environment is task.problem.environment
    assert is_valid(loosen.up.validate(task.problem, outcome.plan()))


def test_new_steps_have_numbers_and_booleans_as_arguments():
    level, lit = Fluent("level", IntType()), Fluent("lit")
    turn = InstantaneousAction("turn", by=IntType(-2, 3), light=lit.type)
    turn.add_increase_effect(level, turn.by)
    turn.add_effect(lit, turn.light)
    problem = problem_of({level: 0, lit: False}, [turn], [level <= -2, lit])
    plan = SequentialPlan([ActionInstance(turn, (-1, False)), ActionInstance(turn, (-1, True))])
    assert list(map(str, instances(loosen.up.improve(problem, plan, **QUICK)))) == ["turn(-2, true)"]


def test_a_partial_order_is_taken_as_input(task):
    order = loosen.up.deorder(task.problem, task.alone)
    assert starts(loosen.up.schedule(task.problem, order, kind=TIMED, **QUICK), task.alone) == [0, 1, 2]


def test_durations_in_the_problems_own_terms(task, tmp_path):
    table = tmp_path / "durations.csv"
    table.write_text("(do work R 1),5\nRest,2\n(do work * job #2),1\n", encoding="utf-16")
    first = task.alone.actions[0]
    for durations in ({task.work: 5, task.rest: 2}, {"do work": 5, "Rest": 2}, {first: 5, task.robots[0]: 2},
                      {(task.work, task.robot, "1"): 5, "*": Fraction(2)}, table, str(table),
                      lambda step: 5 if step.action is task.work else 2):
        result = loosen.up.deorder(task.problem, task.alone, kind=TIMED, durations=durations, strict=True)
        assert starts(result, task.alone) == [0, 5, 7]


def test_names_that_differ_only_in_case_are_told_apart(task):
    for constraints in (["release R 1"], [("release", task.robots[0], 1)], "release (do work R *) 1\n"):
        result = loosen.up.deorder(task.problem, task.shared, kind=TIMED, constraints=constraints, strict=True)
        assert starts(result, task.shared) == [1, 0]


def test_non_concurrent_in_the_problems_own_terms(task):
    for rule in (task.work, "do work", tuple(task.robots), task.shared.actions):
        assert arc_count(loosen.up.deorder(task.problem, task.shared, non_concurrent=[rule], strict=True)) == 1
    assert arc_count(loosen.up.deorder(task.problem, task.shared, non_concurrent=[task.robot], strict=True)) == 0
    assert arc_count(loosen.up.deorder(task.problem, task.shared, non_concurrent=["object=R"], strict=True)) == 0
    with pytest.raises(loosen.InvalidOption, match="stranger"):
        loosen.up.deorder(task.problem, task.shared, non_concurrent=[Object("stranger", task.robot)])


def test_errors_use_the_problems_own_names(task):
    work, _, other = task.alone.actions
    with pytest.raises(loosen.InvalidPlan, match=r"step 2, do work\(R, job #2\)"):
        loosen.up.deorder(task.problem, SequentialPlan([work, other]))
    with pytest.raises(loosen.NoSchedule, match=r"\(do work R job #2\)"):
        loosen.up.deorder(task.problem, task.alone, constraints=[("deadline", task.work, 2)])


def test_a_step_of_another_problem_is_invalid(task):
    stranger = ActionInstance(task.rest, (Object("stranger", task.robot),))
    for step in (stranger, ActionInstance(action("Rest"))):
        assert loosen.up.validate(task.problem, SequentialPlan([step])).inapplicable_action is step


def test_a_partial_order_does_not_drop_time_windows_silently(task):
    with pytest.warns(loosen.DroppedConstraint, match="deadlines"):
        loosen.up.deorder(task.problem, task.shared, constraints=["deadline * 5"])
    with pytest.raises(loosen.StrictWarning):
        loosen.up.deorder(task.problem, task.shared, constraints=["deadline * 5"], strict=True)


def test_a_partial_order_does_not_drop_conflicts_silently(task):
    with pytest.warns(loosen.InputWarning, match="must not overlap"):
        result = loosen.up.deorder(task.problem, task.shared, method="kk", non_concurrent=[task.work])
    assert arc_count(result) == 0


def test_a_partial_order_does_not_drop_blocks(task):
    work, rest, other = task.alone.actions
    outcome = loosen.up.run("deorder", task.problem, SequentialPlan([work, rest, other, rest]), method="blocks")
    with pytest.raises(loosen.Inexpressible, match="blocks"):
        outcome.plan()
    assert_accepted(task.problem, outcome.plan(PlanKind.SEQUENTIAL_PLAN))
    assert_accepted(task.problem, outcome.plan(TIMED))


def test_a_temporal_result_is_only_time_triggered():
    done = Fluent("done")
    work = durative("work", 2, sets=[(done, True)])
    for kind in (PlanKind.PARTIAL_ORDER_PLAN, PlanKind.SEQUENTIAL_PLAN):
        with pytest.raises(loosen.Inexpressible, match=kind.name):
            loosen.up.deorder(problem_of({done: False}, [work], [done]), timed((0, work, 2)), kind=kind)


def test_wrong_arguments(task):
    with pytest.raises(loosen.InvalidOption, match="kind"):
        loosen.up.deorder(task.problem, task.shared, kind=PlanKind.STN_PLAN)
    with pytest.raises(loosen.InvalidOption, match="command"):
        loosen.up.run("compare", task.problem, task.shared)
    with pytest.raises(TypeError, match="plan"):
        loosen.up.deorder(task.problem, None)
    with pytest.raises(TypeError, match="problem"):
        loosen.up.deorder("domain.pddl", task.shared)


def test_an_invalid_partial_order_shows_a_linearisation_that_fails():
    open_ = Fluent("open")
    enter, close = action("enter", needs=[open_]), action("close", sets=[(open_, False)])
    problem = problem_of({open_: True}, [enter, close], [Not(open_)])
    first, second = sequence(enter, close).actions
    result = loosen.up.validate(problem, PartialOrderPlan({first: [], second: []}))
    assert result.inapplicable_action is first
    assert result.log_messages[0].message.endswith("in this linearisation:\n  close\n  enter")
    cyclic = loosen.up.validate(problem, PartialOrderPlan({first: [second], second: [first]}))
    assert not is_valid(cyclic) and "cycle" in cyclic.log_messages[0].message


def test_validate_checks_constraints(task):
    plan = loosen.up.deorder(task.problem, task.shared, kind=TIMED)
    assert is_valid(loosen.up.validate(task.problem, plan, constraints=["release * 0"]))
    assert not is_valid(loosen.up.validate(task.problem, plan, constraints=["release R 3"]))


def test_an_entry_for_one_step_does_not_bind_an_equal_one():
    wait = action("wait")
    problem, plan = problem_of({}, [wait]), sequence(wait, wait)
    first, second = plan.actions
    for options in ({"constraints": [("release", second, 5)]}, {"durations": {first: 2}},
                    {"durations": {first: 2, second: 7}}, {"durations": {wait: 2, "wait": 7}}):
        with pytest.raises(loosen.InvalidOption):
            loosen.up.deorder(problem, plan, **options)
    outcome = loosen.up.run("deorder", problem, plan, durations={first: 2, second: 2},
                            constraints=[("release", ActionInstance(wait), 5)])
    assert [(step.start, step.end) for step in outcome.result.steps] == [(5, 7), (5, 7)]


def test_a_time_that_is_no_number_is_an_input_error(task):
    with pytest.raises(loosen.InputError):
        loosen.up.deorder(task.problem, task.shared, constraints=[("deadline", task.work, float("nan"))])
