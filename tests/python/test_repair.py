"""`repair`, its result and its error."""
import pickle

import pytest
from tasks import TRUCKS

import loosen

DOMAIN, PROBLEM, PLAN = TRUCKS


def test_a_lost_step_comes_back():
    steps = [line for line in PLAN.read_text().splitlines() if line.startswith("(")]
    result = pickle.loads(pickle.dumps(loosen.repair(DOMAIN, PROBLEM, steps[1:])))
    assert [step.action for step in result.steps if step.added] == steps[:1]
    assert result.metrics.distance == result.optimality.lower_bound == 1 and result.optimality.proved
    assert "(in tea red)" in result.faults[0]
    assert loosen.repair(DOMAIN, PROBLEM, result).faults == ()


def test_an_empty_list_is_planned_from_nothing():
    assert loosen.repair(DOMAIN, PROBLEM, [], minimize="makespan").makespan == 3


def test_the_error_has_the_goals_that_are_out_of_reach():
    with pytest.raises(loosen.NoRepair) as raised:
        loosen.repair(*TRUCKS, constraints=["forbid (load jam * *)"])
    assert raised.value.proved and len(raised.value.goals) == 1 and "jam" in raised.value.goals[0][0]
