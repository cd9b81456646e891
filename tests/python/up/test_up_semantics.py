"""Where Unified Planning means something else than plain PDDL would."""

import sys
from fractions import Fraction

import pytest
from up_oracle import assert_accepted, instances, is_valid, verdict
from up_tasks import Errands, action, arc_count, durative, problem_of, sequence, timed, times
from unified_planning.model import (DurativeAction, EndTiming, Fluent, GlobalStartTiming, InstantaneousAction,
                                    MaximizeExpressionOnFinalState, MinimizeActionCosts, OpenTimeInterval,
                                    Oversubscription, StartTiming, Variable)
from unified_planning.plans import ActionInstance, PartialOrderPlan, PlanKind, SequentialPlan, TimeTriggeredPlan
from unified_planning.shortcuts import Equals, Forall, Implies, IntType, Not, Or, Plus, RealType

import loosen
import loosen.up

QUICK = {"time_limit": 0.3, "threads": 1}
THIRD, EPSILON = Fraction(1, 3), Fraction(2, 1000)
P, Q, R = Fluent("p"), Fluent("q"), Fluent("r")


def unordered(*actions):
    return PartialOrderPlan({ActionInstance(each): [] for each in actions})


def test_bounds_order_steps_that_would_commute_in_pddl():
    level = Fluent("level", IntType(0, 1))
    up, down = action("up", adds=[(level, 1)]), action("down")
    down.add_decrease_effect(level, 1)
    problem = problem_of({level: 0}, [up, down])
    result = loosen.up.reorder(problem, sequence(up, down, up), minimize="orderings", **QUICK)
    assert arc_count(result) == 2
    assert_accepted(problem, result)
    assert not is_valid(loosen.up.validate(problem, unordered(up, down)))
    assert "outside integer[0, 1]" in loosen.up.validate(problem, timed((0, down, None))).log_messages[0].message


def test_an_invariant_orders_only_steps_that_touch_the_same_instance():
    task = Errands()
    job = Variable("job", task.jobs[0].type)
    checked = task.problem.add_fluent("checked", job=job.type, default_initial_value=False)
    check = InstantaneousAction("check", job=job.type)
    check.add_effect(checked(check.job), True)
    task.problem.add_action(check)
    task.problem.add_state_invariant(Forall(Implies(task.done(job), checked(job)), job))
    checks = [ActionInstance(check, (each,)) for each in task.jobs]
    result = loosen.up.deorder(task.problem, SequentialPlan(checks + task.shared.actions))
    assert [result.get_adjacency_list[step] for step in checks] == [[step] for step in task.shared.actions]
    assert_accepted(task.problem, result)


@pytest.mark.parametrize("kind, value", [(None, False), (IntType(), 0)])
def test_a_step_waits_until_what_it_reads_is_defined(kind, value):
    unknown = Fluent("unknown", kind)
    define = action("define", sets=[(unknown, value)])
    use = action("use", needs=[Or(P, Not(unknown) if kind is None else unknown <= 0)], sets=[(Q, True)])
    problem = problem_of({unknown: None, P: True, Q: False}, [define, use], [Q])
    assert arc_count(loosen.up.reorder(problem, sequence(define, use), minimize="orderings", **QUICK)) == 1
    assert "undefined" in loosen.up.validate(problem, sequence(use)).log_messages[0].message


def test_a_step_waits_until_its_divisor_is_not_zero():
    divisor = Fluent("divisor", RealType())
    fill = action("fill", adds=[(divisor, 1)])
    use = action("use", needs=[Or(P, 1 / divisor <= 1)], sets=[(Q, True)])
    problem = problem_of({divisor: 0, P: True, Q: False}, [fill, use], [Q])
    assert not is_valid(loosen.up.validate(problem, unordered(fill, use)))


def test_fractions_and_real_parameters_are_exact():
    level = Fluent("level", RealType())
    pour = InstantaneousAction("pour", amount=RealType())
    pour.add_increase_effect(level, pour.amount)
    problem = problem_of({level: Fraction(1, 7)}, [pour], [Equals(level, Fraction(8, 7))])
    plan = SequentialPlan([ActionInstance(pour, (amount,)) for amount in (THIRD, 2 * THIRD)])
    result = loosen.up.deorder(problem, plan)
    assert arc_count(result) == 0
    assert_accepted(problem, result)


def test_what_only_pddl_forbids_is_valid_but_unsupported():
    level = Fluent("level", IntType())
    twice = action("twice", sets=[(level, 1)])
    twice.add_effect(level, 1, condition=P)
    keep = action("keep", sets=[(P, True)])
    problem = problem_of({level: 0, P: True}, [twice, keep])
    assert is_valid(verdict(problem, sequence(twice)))
    assert is_valid(loosen.up.validate(problem, sequence(twice)))
    with pytest.raises(loosen.Unsupported, match="allows what PDDL"):
        loosen.up.deorder(problem, sequence(twice))
    assert loosen.up.Validator().validate(problem, unordered(twice, keep)).status.name == "UNKNOWN"


@pytest.mark.parametrize("printed", [10 * THIRD, "3.333"])
def test_durations_come_back_exact(printed):
    first, second = durative("first", 10 * THIRD, sets=[(P, True)]), durative("second", THIRD, [P], [(Q, True)])
    problem = problem_of({P: False, Q: False}, [first, second], [Q])
    result = loosen.up.deorder(problem, timed((1, first, printed), (7, second, THIRD)))
    assert times(result) == {"first": (0, 10 * THIRD), "second": (10 * THIRD + EPSILON, THIRD)}
    assert_accepted(problem, result)


def test_a_wrong_duration_is_invalid():
    work = durative("work", 2, sets=[(P, True)])
    with pytest.raises(loosen.InvalidPlan, match=r"duration 3 is not in \[2, 2\]"):
        loosen.up.deorder(problem_of({P: False}, [work], [P]), timed((0, work, 3)))


def test_points_that_must_coincide_do_so_at_exact_times():
    outer = durative("outer", 2 * THIRD, sets=[(P, False)])
    outer.add_effect(StartTiming(), P, True)
    before, inner = durative("before", THIRD, sets=[(R, True)]), durative("inner", 2 * THIRD, [R], [(Q, True)])
    inner.add_condition(OpenTimeInterval(StartTiming(), EndTiming()), P)
    problem = problem_of({P: False, Q: False, R: False}, [outer, before, inner], [Q])
    result = loosen.up.deorder(problem, timed((0, before, THIRD), (1, outer, 2 * THIRD), (1, inner, 2 * THIRD)))
    assert times(result)["outer"] == times(result)["inner"] == (THIRD + EPSILON, 2 * THIRD)
    assert_accepted(problem, result)


def test_two_steps_do_not_add_one_atom_at_once():
    one, other = (durative(name, 2, sets=[(P, True)]) for name in ("one", "other"))
    problem = problem_of({P: False}, [one, other], [P])
    result = loosen.up.deorder(problem, timed((0, one, 2), (5, other, 2)))
    assert sorted(start for start, _ in times(result).values()) == [0, EPSILON]
    assert_accepted(problem, result)
    assert not is_valid(loosen.up.validate(problem, timed((0, one, 2), (0, other, 2))))


def test_steps_that_would_have_to_add_one_atom_at_once_get_another_order():
    # Each needs what the other takes away at its end, so they can overlap only by ending together.
    one, other = durative("one", 2, sets=[(P, True), (Q, False)]), durative("other", 2, sets=[(P, True), (R, False)])
    one.add_condition(OpenTimeInterval(StartTiming(), EndTiming()), R)
    other.add_condition(OpenTimeInterval(StartTiming(), EndTiming()), Q)
    mend = durative("mend", 5, sets=[(Q, True)])
    problem = problem_of({P: False, Q: True, R: True}, [one, other, mend])
    outcome = loosen.up.run("reorder", problem, timed((0, one, 2), (3, mend, 5), (9, other, 2)), **QUICK)
    assert times(outcome.plan())["other"] == (5 + EPSILON, 2)
    assert_accepted(problem, outcome.plan())


def test_the_problems_epsilon_parts_independent_points_too():
    short, long = durative("short", 1, sets=[(P, True)]), durative("long", Fraction(21, 20), sets=[(Q, True)])
    problem = problem_of({P: False, Q: False}, [short, long], [P, Q])
    problem.epsilon = Fraction(1, 10)
    assert not is_valid(loosen.up.validate(problem, timed((0, short, 1), (0, long, "1.05"))))
    result = loosen.up.deorder(problem, timed((0, short, 1), (5, long, "1.05")))
    assert result.extract_epsilon(problem) >= problem.epsilon
    assert times(result)["long"][0] == problem.epsilon
    with pytest.raises(loosen.InvalidOption, match="epsilon"):
        loosen.up.deorder(problem, result, epsilon=0.01)


@pytest.mark.parametrize("command", ["deorder", "reorder", "improve"])
def test_a_step_overlaps_itself_only_if_the_problem_allows(command):
    count = Fluent("count", IntType())
    work = durative("work", 2)
    work.add_increase_effect(EndTiming(), count, 1)
    problem = problem_of({count: 0}, [work], [Equals(count, 2)])
    for allowed, second_start in ((False, 2 + EPSILON), (True, 0)):
        problem.self_overlapping = allowed
        result = loosen.up.run(command, problem, timed((0, work, 2), (2, work, 2)), **QUICK).plan()
        assert [start for start, _, _ in result.timed_actions] == [0, second_start]
    problem.self_overlapping = False
    assert "overlaps itself" in loosen.up.validate(problem, result).log_messages[0].message


def test_instantaneous_steps_take_no_time_in_a_timed_plan():
    first, second = action("first", sets=[(P, True)]), action("second", [P], [(Q, True)])
    problem = problem_of({P: False, Q: False}, [first, second, durative("slow", 3, sets=[(Q, True)])], [Q])
    for command in (loosen.up.deorder, loosen.up.improve):
        result = command(problem, timed((2, first, None), (3, second, None)), **QUICK)
        assert times(result) == {"first": (0, None), "second": (EPSILON, None)}


def test_a_timed_effect_holds_a_step_back():
    work = durative("work", 1, [P], [(Q, True)])
    problem = problem_of({P: False, Q: False}, [work], [Q])
    problem.add_timed_effect(GlobalStartTiming(10 * THIRD), P, True)
    result = loosen.up.reorder(problem, timed((9, work, 1)), **QUICK)
    assert times(result)["work"] == (10 * THIRD + EPSILON, 1)
    assert_accepted(problem, result)
    with pytest.raises(loosen.Unsupported, match="TimeTriggeredPlan"):
        loosen.up.deorder(problem, sequence(work))
    problem.add_timed_effect(GlobalStartTiming(20), Q, P)
    with pytest.raises(loosen.Unsupported, match="timed effect"):
        loosen.up.deorder(problem, result)


def test_the_cost_of_a_durative_action_is_read_at_its_start():
    price = Fluent("price", IntType())
    work = DurativeAction("work")
    work.set_fixed_duration(1)
    work.add_effect(StartTiming(), price, 9)
    problem = problem_of({price: 2}, [work])
    problem.add_quality_metric(MinimizeActionCosts({work: price}))
    assert loosen.up.run("deorder", problem, timed((0, work, 1))).result.cost == 2
    assert list(loosen.up.validate(problem, timed((0, work, 1))).metric_evaluations.values()) == [2]


def test_improve_keeps_soft_goals():
    win, waste, lose = (action(name, sets=[(fluent, True)]) for name, fluent in (("win", P), ("waste", Q), ("lose", R)))
    problem = problem_of({P: False, Q: False, R: False}, [win, waste, lose])
    problem.add_quality_metric(Oversubscription({P: 5, R: -1}))
    result = loosen.up.improve(problem, sequence(waste, win), minimize="cost", **QUICK)
    assert [step.action for step in instances(result)] == [win]


def test_improve_leaves_the_metric_defined():
    score = Fluent("score", IntType())
    rate = action("rate", sets=[(score, 1)])
    problem = problem_of({score: None}, [rate])
    problem.add_quality_metric(MaximizeExpressionOnFinalState(score))
    assert len(instances(loosen.up.improve(problem, sequence(rate), minimize="cost", **QUICK))) == 1
    assert not is_valid(loosen.up.validate(problem, sequence()))


def test_improve_worsens_a_final_value_only_when_asked():
    fuel = Fluent("fuel", IntType())
    steps = [action("walk", sets=[(P, True)]), action("arrive", [P], [(Q, True)])]
    problem = problem_of({fuel: 9, P: False, Q: False}, [*steps, action("fly", [], [(Q, True)], [(fuel, -5)])], [Q])
    problem.add_quality_metric(MaximizeExpressionOnFinalState(fuel))
    assert len(instances(loosen.up.improve(problem, sequence(*steps), **QUICK))) == 2
    assert len(instances(loosen.up.improve(problem, sequence(*steps), minimize="makespan", **QUICK))) == 1


def test_improve_follows_action_costs():
    steps = [action("walk", sets=[(P, True)]), action("arrive", [P], [(Q, True)])]
    fly = action("fly", sets=[(Q, True)])
    problem = problem_of({P: False, Q: False}, [*steps, fly], [Q])
    problem.add_quality_metric(MinimizeActionCosts({fly: 10}, default=1))
    assert len(instances(loosen.up.improve(problem, sequence(fly), **QUICK))) == 2
    fast = {"minimize": "makespan", **QUICK}
    assert len(instances(loosen.up.improve(problem, sequence(*steps), **fast))) == 1
    assert len(instances(loosen.up.improve(problem, sequence(*steps), keep_metric=True, **fast))) == 2


@pytest.mark.parametrize("command", ["deorder", "reorder", "schedule", "improve"])
def test_the_empty_plan(command):
    problem = problem_of({P: True}, [action("idle", sets=[(P, True)])], [P])
    for plan in (sequence(), timed(), unordered()):
        outcome = loosen.up.run(command, problem, plan, **QUICK)
        assert [instances(outcome.plan(kind)) for kind in (None, PlanKind.SEQUENTIAL_PLAN)] == [[], []]
    problem.add_goal(Not(P))
    with pytest.raises(loosen.GoalUnmet):
        loosen.up.run(command, problem, sequence())


def test_a_float_in_the_plan_is_the_same_float_in_the_problem():
    work = durative("work", 0.1, sets=[(P, True)])
    problem = problem_of({P: False}, [work], [P])
    for duration, valid in ((0.1, True), (0.10000000000000002, False)):
        plan = TimeTriggeredPlan([(0.0, ActionInstance(work), duration)])
        assert is_valid(loosen.up.validate(problem, plan)) == valid


@pytest.mark.parametrize("add_up", [Plus, sum])
def test_a_long_sum_is_not_too_deep(add_up):
    level = Fluent("level", IntType())
    fill = action("fill", adds=[(level, 1)])
    problem = problem_of({level: 0}, [fill], [Equals(add_up([level()] * 1200), 2400)])
    assert arc_count(loosen.up.deorder(problem, sequence(fill, fill))) == 0


@pytest.mark.parametrize("command", ["validate", "deorder"])
def test_an_expression_that_is_too_deep_is_past_a_limit(command):
    level = Fluent("level", IntType())
    left = level()
    for _ in range(sys.getrecursionlimit() + 200):
        left -= level
    with pytest.raises(loosen.LimitExceeded):
        getattr(loosen.up, command)(problem_of({level: 0}, [], [Equals(left, 0)]), sequence())


def test_only_an_action_that_may_be_used_needs_a_cost():
    priced, other = action("priced", sets=[(P, True)]), action("other", sets=[(P, True)])
    problem = problem_of({P: False}, [priced, other], [P])
    problem.add_quality_metric(MinimizeActionCosts({priced: 2}))
    outcome = loosen.up.run("deorder", problem, sequence(priced))
    assert outcome.result.cost == 2 and is_valid(loosen.up.validate(problem, outcome.plan()))
    for command, step in (("improve", priced), ("deorder", other)):
        with pytest.raises(loosen.InputError, match="other no cost"):
            loosen.up.run(command, problem, sequence(step))


def test_a_switch_that_is_off_does_not_withhold_a_verdict():
    read, clear = action("read", [P]), action("clear", sets=[(P, False)])
    plan = timed((0, read, None), (0, clear, None))
    assert is_valid(loosen.up.validate(problem_of({P: True}, [read, clear]), plan, strict=False))
