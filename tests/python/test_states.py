"""`states`, `show`, and the verdict of `validate` as data."""
import pickle

import pytest
from tasks import TRUCKS, command, files

import loosen

COURIERS = files("examples/couriers")


def test_each_transition_comes_with_the_state_after_it():
    run = loosen.states(*TRUCKS)
    walked = list(run)
    assert [change.step for change, _ in walked] == list(range(1, 8))
    for change, state in walked:
        assert state == loosen.states(*TRUCKS, after=change.step).state
    assert run.unmet_goals == () and run.failure is None


@pytest.mark.parametrize("format", ["text", "csv", "json", "pddl"])
def test_the_formats_are_the_commands(format):
    run = pickle.loads(pickle.dumps(loosen.states(*COURIERS, at=10)))
    assert run.to_format(format) == command("states", *COURIERS, "--at", 10, "--format", format)
    assert run.running == (loosen.RunningStep(3, "(ride ada hall landing)", 12.52),)
    assert run.state.values["(battery ada)"] == 61


def test_what_pddl_cannot_say_is_a_warning():
    with pytest.warns(loosen.InputWarning, match="in ada store"):
        loosen.states(*COURIERS, at=1).to_pddl()


def test_a_run_that_fails_ends_at_its_fault():
    plan = ["load tea red depot", "unload tea red north"]
    with pytest.warns(loosen.InputWarning, match="unmet"):
        run = loosen.states(*TRUCKS[:2], plan)
    assert len(run.transitions) == 1 and (run.failure.step, run.failure.line) == (2, 2)
    with pytest.raises(loosen.InvalidPlan):
        loosen.states(*TRUCKS[:2], plan, strict=True)


def test_a_fault_is_data_and_survives_a_pickle(tmp_path):
    (plan := tmp_path / "plan").write_text("(load tea red depot)\n(unload tea red north)\n")
    with pytest.raises(loosen.InvalidPlan) as raised:
        loosen.validate(*TRUCKS[:2], plan)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.kind, error.step, error.line, error.action.name) == ("condition", 2, 2, "unload")
    assert [one.condition for one in error.unmet] == ["(at red north)"]
    assert '"valid": false' in error.to_json()


def test_an_audit_lists_the_deviations():
    log = COURIERS[2].read_text().replace("linen ward) [2.000]", "linen ward) [5]")
    found = loosen.validate(*COURIERS[:2], log, audit=True)
    assert found.deviations == (loosen.Deviation(22, "(hand-over cy linen ward)", 5, 2),)
    assert loosen.validate(*COURIERS).to_json() == command("validate", *COURIERS, "--format", "json")


def test_show_and_a_pickle_keep_the_whole_page():
    result = loosen.deorder(*COURIERS)
    assert "(battery ada)" in result.to_svg()
    assert pickle.loads(pickle.dumps(result)).to_html() == result.to_html()
    shown = loosen.show(*COURIERS[:2], result)
    assert shown == result and "Goals with a due date" in shown.to_svg()
