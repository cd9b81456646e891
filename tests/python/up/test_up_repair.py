"""The plan repairer, judged by Unified Planning's own validators."""

from up_oracle import assert_accepted
from up_tasks import Errands, action, durative, problem_of, sequence, timed, times
from unified_planning.engines import PlanGenerationResultStatus as Status
from unified_planning.model import Fluent, Object
from unified_planning.plans import ActionInstance, PlanKind, SequentialPlan
from unified_planning.shortcuts import PlanRepairer

import loosen.up


def repaired(problem, plan):
    with PlanRepairer(name="loosen", params={"threads": 1}) as repairer:
        return repairer.repair(problem, plan)


def test_it_is_chosen_by_the_kind_of_problem():
    with PlanRepairer(problem_kind=Errands().problem.kind, plan_kind=PlanKind.SEQUENTIAL_PLAN) as repairer:
        assert repairer.name == "loosen"


def test_the_steps_that_stay_are_the_inputs_own():
    task = Errands()
    first, _, last = task.alone.actions
    found = repaired(task.problem, SequentialPlan([first, last]))
    assert found.status == Status.SOLVED_SATISFICING and found.metrics["distance"] == "1"
    assert_accepted(task.problem, found.plan)
    assert {id(first), id(last)} < set(map(id, found.plan.actions))


def test_a_plan_may_name_an_object_that_has_gone():
    task = Errands()
    gone = ActionInstance(task.work, (Object("old robot", task.robot), task.jobs[1]))
    outcome = loosen.up.run("repair", task.problem, SequentialPlan([task.alone.actions[0], gone]))
    assert outcome.result.metrics.distance == 2
    assert_accepted(task.problem, outcome.plan(PlanKind.SEQUENTIAL_PLAN))


def test_a_partial_order_stays_one():
    task = Errands()
    partial = loosen.up.deorder(task.problem, task.shared)
    task.problem.add_goal(task.problem.fluent("not")(task.robots[0]))
    found = repaired(task.problem, partial)
    assert found.plan.kind == PlanKind.PARTIAL_ORDER_PLAN and found.metrics["distance"] == "1"


def test_wrong_times_and_no_times_are_mended():
    hot, done = Fluent("hot"), Fluent("done")
    heat, bake = durative("heat", 3, sets=[(hot, True)]), durative("bake", 5, [hot], [(done, True)])
    problem = problem_of({hot: False, done: False}, [heat, bake], [done])
    for plan in (timed((0, heat, 1), (0, bake, None)), sequence(bake), sequence()):
        found = repaired(problem, plan)
        assert_accepted(problem, found.plan)
        assert times(found.plan)["heat"] == (0, 3)


def test_a_goal_out_of_reach_is_proved_so():
    key, open_ = Fluent("key"), Fluent("open")
    unlock = action("unlock", [key], [(open_, True)])
    found = repaired(problem_of({key: False, open_: False}, [unlock], [open_]), sequence(unlock))
    assert found.status == Status.UNSOLVABLE_PROVEN and "open" in found.log_messages[0].message
