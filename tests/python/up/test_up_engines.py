"""The validator and the meta-engine, as Unified Planning's factory hands them out."""

import pickle

import pytest
from up_oracle import assert_accepted, is_valid
from up_tasks import Errands, action, durative, problem_of, sequence, timed
from unified_planning.engines import Engine, LogLevel, OptimalityGuarantee, PlanGenerationResult
from unified_planning.engines import PlanGenerationResultStatus as Status
from unified_planning.engines.mixins import OneshotPlannerMixin
from unified_planning.environment import Environment, get_environment
from unified_planning.model import (Fluent, MinimizeActionCosts, MinimizeExpressionOnFinalState, MinimizeMakespan,
                                    ProblemKind)
from unified_planning.plans import PlanKind, SequentialPlan
from unified_planning.shortcuts import IntType, PlanValidator, Sometime

import loosen
import loosen.up

QUICK = {"time_limit": 0.3, "threads": 1}


class Canned(Engine, OneshotPlannerMixin):
    """A planner that answers with its parameters."""

    def __init__(self, plan=None, status=Status.SOLVED_SATISFICING):
        Engine.__init__(self)
        OneshotPlannerMixin.__init__(self)
        self.plan, self.status, self.timeout = plan, status, None

    name = "canned"
    supported_kind = staticmethod(ProblemKind)
    supports = staticmethod(lambda kind: True)
    satisfies = staticmethod(lambda guarantee: True)

    def _solve(self, problem, heuristic=None, timeout=None, output_stream=None):
        self.timeout = timeout
        return PlanGenerationResult(self.status, self.plan, self.name, metrics={"expanded": "7"})


@pytest.fixture(scope="module")
def factory():
    environment = Environment()
    environment.factory.add_engine("canned", __name__, "Canned")
    loosen.up.register(environment)
    return environment.factory


@pytest.fixture
def solve(factory):
    def run(problem, plan, status=Status.SOLVED_SATISFICING, timeout=None, **options):
        params = {"plan": plan, "status": status, "loosen": {**QUICK, **options}}
        with factory.OneshotPlanner(name="loosen[canned]", params=params) as planner:
            result = planner.solve(problem, timeout=timeout)
            assert planner.engine.timeout == timeout
        assert result.engine_name == "loosen[canned]" and result.metrics["expanded"] == "7"
        return result
    return run


def warning_of(result):
    (message,) = result.log_messages
    assert message.level == LogLevel.WARNING
    return message.message


def test_registering_displaces_nothing_and_is_idempotent():
    environment = Environment()
    environment.factory.add_engine("canned", __name__, "Canned")
    preferred = list(environment.factory.preference_list)
    for _ in range(2):
        loosen.up.register(environment)
    assert environment.factory.preference_list == [*preferred, "loosen"]
    environment.factory.add_engine("later", __name__, "Canned")
    assert {"loosen[canned]", "loosen[later]"} <= set(environment.factory.engines)
    assert "loosen[canned]" in pickle.loads(pickle.dumps(environment.factory)).engines


def test_the_validator_is_chosen_by_name_and_for_partial_orders():
    task = Errands()
    assert "loosen" in get_environment().factory.engines
    assert PlanValidator(problem_kind=task.problem.kind, plan_kind=PlanKind.SEQUENTIAL_PLAN).name != "loosen"
    with PlanValidator(problem_kind=task.problem.kind, plan_kind=PlanKind.PARTIAL_ORDER_PLAN) as validator:
        assert is_valid(validator.validate(task.problem, loosen.up.deorder(task.problem, task.shared)))
    with PlanValidator(name="loosen") as validator:
        assert validator.validate(task.problem, SequentialPlan([])).reason.name == "UNSATISFIED_GOALS"


def test_the_validator_gives_no_verdict_on_what_it_does_not_support():
    task = Errands()
    task.problem.add_trajectory_constraint(Sometime(task.done(task.jobs[0])))
    with PlanValidator(name="loosen") as validator, pytest.warns(UserWarning, match="loosen"):
        result = validator.validate(task.problem, task.shared)
    assert result.status.name == "UNKNOWN" and "TRAJECTORY_CONSTRAINTS" in result.log_messages[0].message


def test_the_planners_plan_is_improved_and_keeps_its_kind(solve):
    task = Errands()
    result = solve(task.problem, task.alone, timeout=60)
    assert result.status == Status.SOLVED_SATISFICING and len(result.plan.actions) == 2
    assert_accepted(task.problem, result.plan)


def test_the_command_and_the_kind_can_be_chosen(solve):
    task = Errands()
    result = solve(task.problem, task.shared, command="deorder", kind=PlanKind.PARTIAL_ORDER_PLAN)
    assert result.plan.get_adjacency_list == {step: [] for step in task.shared.actions}


@pytest.mark.parametrize("options", [{"command": "compare"}, {"kind": "sequence"}, {"minimize": "fuel"}])
def test_wrong_options_are_errors(solve, options):
    task = Errands()
    with pytest.raises(loosen.InvalidOption):
        solve(task.problem, task.alone, **options)


@pytest.mark.parametrize("status", [Status.UNSOLVABLE_PROVEN, Status.TIMEOUT, Status.INTERNAL_ERROR])
def test_failures_stay(solve, status):
    result = solve(Errands().problem, None, status)
    assert (result.status, result.plan) == (status, None)


def test_optimality_is_claimed_only_where_it_still_holds(solve, factory):
    task = Errands()
    task.problem.add_quality_metric(MinimizeActionCosts({}, default=1))
    assert solve(task.problem, task.shared, Status.SOLVED_OPTIMALLY).status == Status.SOLVED_OPTIMALLY
    assert solve(task.problem, task.alone, Status.SOLVED_OPTIMALLY).status == Status.SOLVED_SATISFICING
    assert not factory.engine("loosen[canned]").satisfies(OptimalityGuarantee.SOLVED_OPTIMALLY)


@pytest.mark.parametrize("has_metric", [False, True])
def test_a_worse_result_is_not_returned(solve, has_metric):
    # The planner needs less room between dependent points than loosen leaves.
    ready, done = Fluent("ready"), Fluent("done")
    first, second = durative("first", 1, sets=[(ready, True)]), durative("second", 1, [ready], [(done, True)])
    problem = problem_of({ready: False, done: False}, [first, second], [done])
    if has_metric:
        problem.add_quality_metric(MinimizeMakespan())
    tight = timed((0, first, 1), ("1.0001", second, 1))
    result = solve(problem, tight, Status.SOLVED_OPTIMALLY)
    assert result.plan is tight and result.status == Status.SOLVED_OPTIMALLY and "unchanged" in warning_of(result)
    assert solve(problem, timed((0, first, 1), (5, second, 1))).plan.timed_actions[1][0] < 2


def test_the_planners_plan_stays_where_loosen_cannot_help(solve):
    task = Errands()
    assert "no time" in warning_of(solve(task.problem, task.alone, timeout=0))
    assert "goal" in warning_of(solve(task.problem, SequentialPlan([])))
    task.problem.add_trajectory_constraint(Sometime(task.done(task.jobs[0])))
    result = solve(task.problem, task.alone)
    assert result.plan is task.alone and "TRAJECTORY_CONSTRAINTS" in warning_of(result)
    with pytest.warns(loosen.DroppedConstraint):
        solve(task.problem, task.alone, constraints=["deadline * 1"])


def test_a_misspelt_option_is_an_error_before_the_planner_runs(factory):
    with pytest.raises(TypeError, match="timelimit"):
        factory.OneshotPlanner(name="loosen[canned]", params={"loosen": {"timelimit": 1}})


def test_a_time_limit_of_none_is_the_default(solve):
    task = Errands()
    assert_accepted(task.problem, solve(task.problem, task.alone, timeout=60, command="deorder", time_limit=None).plan)


def test_fewer_orderings_do_not_worsen_a_final_value(solve):
    debt = Fluent("debt", IntType())
    repay = action("repay", adds=[(debt, -1)])
    problem = problem_of({debt: 1}, [repay])
    problem.add_quality_metric(MinimizeExpressionOnFinalState(debt()))
    assert solve(problem, sequence(repay), command="deorder", minimize="orderings", prune=True).plan.actions
