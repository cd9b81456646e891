"""Every command on every example problem of Unified Planning."""

import pytest
from up_oracle import TIMED_VALIDATOR, assert_accepted, examples, is_valid, verdict
from unified_planning.plans import PlanKind, SequentialPlan

import loosen
import loosen.up

# Some examples have dependent points at one time, which loosen parts with a warning.
pytestmark = pytest.mark.filterwarnings("ignore::loosen.InputWarning")


@pytest.fixture(scope="module")
def solved():
    return [example for example in examples() if example[2]]


@pytest.fixture(scope="module")
def supported(solved):
    found = []
    for name, problem, valid, invalid in solved:
        if loosen.up.Validator.supports(problem.kind):
            # Release 1.3 lists a plan as valid that its own validator rejects.
            wrong = [plan for plan in valid
                     if plan.kind == PlanKind.SEQUENTIAL_PLAN and not is_valid(verdict(problem, plan))]
            found.append((name, problem, [plan for plan in valid if plan not in wrong], invalid + wrong))
    return found


def test_most_examples_are_supported(supported):
    kinds = [valid[0].kind for _, _, valid, _ in supported if valid]
    assert kinds.count(PlanKind.SEQUENTIAL_PLAN) >= 40
    assert kinds.count(PlanKind.TIME_TRIGGERED_PLAN) >= 4


def test_the_others_are_refused_by_the_name_of_a_feature(solved, supported):
    refused = [example for example in solved if example[0] not in {name for name, *_ in supported}]
    assert refused
    for _, problem, valid, _ in refused:
        feature = min(problem.kind.features - loosen.up.supported_kind().features)
        with pytest.raises(loosen.Unsupported, match=feature):
            loosen.up.deorder(problem, valid[0])


@pytest.mark.parametrize("command, options", [
    ("deorder", {}), ("deorder", {"method": "mld"}), ("reorder", {}), ("schedule", {}), ("improve", {})])
def test_results_are_valid(supported, command, options):
    for name, problem, valid, _ in supported:
        for plan in valid:
            temporal = plan.kind == PlanKind.TIME_TRIGGERED_PLAN
            if command == "schedule" and temporal:
                continue
            outcome = loosen.up.run(command, problem, plan, time_limit=0.1, threads=1, **options)
            assert outcome.plan().kind == (plan.kind if temporal else PlanKind.PARTIAL_ORDER_PLAN), name
            assert_accepted(problem, outcome.plan())
            if not temporal and command in ("schedule", "improve"):
                assert_accepted(problem, outcome.plan(PlanKind.SEQUENTIAL_PLAN))
                assert_accepted(problem, outcome.plan(PlanKind.TIME_TRIGGERED_PLAN))


def test_verdicts_and_metric_values_are_those_of_unified_planning(supported):
    invalid_count = 0
    for name, problem, valid, invalid in supported:
        cut = [SequentialPlan(part) for plan in valid if plan.kind == PlanKind.SEQUENTIAL_PLAN and len(plan.actions) > 1
               for part in (plan.actions[1:], plan.actions[:-1])]
        for plan in [*valid, *invalid, *cut]:
            ours = loosen.up.validate(problem, plan)
            invalid_count += not is_valid(ours)
            if plan.kind == PlanKind.TIME_TRIGGERED_PLAN and TIMED_VALIDATOR is None:
                assert is_valid(ours), name
                continue
            theirs = verdict(problem, plan)
            assert (ours.status, ours.reason) == (theirs.status, theirs.reason), name
            if plan.kind == PlanKind.SEQUENTIAL_PLAN:
                assert ours.inapplicable_action is theirs.inapplicable_action, name
            if theirs.metric_evaluations is not None:
                assert ours.metric_evaluations == theirs.metric_evaluations, name
    assert invalid_count >= 30
