"""The forms that inputs and options may take, and the errors and warnings that they cause."""
import decimal
import fractions
import io
import json
import math
import os
import pickle
import shutil

import pytest
from tasks import CAR, CAR_DURATIONS, CAR_STEPS, MATCH, ROBOTS, TRUCKS

import loosen

CAR_TIMES = dict(zip(CAR_STEPS, [1, 5, 4, 2, 4, 1, 2, 7, 3]))


@pytest.mark.parametrize("form", [
    str,
    lambda path: path.read_text(),
    lambda path: path.read_text().replace("\n", "\r"),
    lambda path: path.read_text().encode("utf-16"),
    lambda path: io.StringIO(path.read_text()),
    lambda path: io.BytesIO(path.read_bytes()),
    lambda path: loosen.Text(path.read_text(), "mine"),
])
def test_paths_and_texts(form):
    assert loosen.deorder(*map(form, CAR), durations=form(CAR_DURATIONS)) == loosen.deorder(*CAR, durations=CAR_TIMES)


def test_a_text_with_two_readings():
    answer = f"({CAR_STEPS[-1]})\nCorrected:\n" + CAR[2].read_text()
    with pytest.raises(loosen.InputError, match="2 lists of steps"):
        loosen.validate(*CAR[:2], answer)
    with pytest.warns(UserWarning, match="passed over"):
        assert loosen.validate(*CAR[:2], answer, reading="last").steps == 9
    with pytest.raises(loosen.InvalidOption, match="reading"):
        loosen.deorder(*CAR, reading="best")


def test_a_string_of_one_line(tmp_path, monkeypatch):
    assert loosen.validate(*CAR[:2], " ".join(f"({step})" for step in CAR_STEPS)).steps == 9
    monkeypatch.chdir(tmp_path)
    for name in ("(1) plan", "-", "plän", os.fsdecode(b"pl\xe4n")):
        shutil.copy(CAR[2], name)
        assert "<svg" in loosen.deorder(*CAR[:2], name).to_svg()
    with pytest.raises(loosen.InputError, match="cannot read.*Text"):
        loosen.deorder(*CAR, constraints="deadline mvs 30")


@pytest.mark.parametrize("form", [
    lambda words: f"({' '.join(words)})\n",
    lambda words: " ".join(words).upper(),
    lambda words: f"{words[0]}({', '.join(words[1:])})",
    tuple,
    list,
])
def test_a_list_of_steps(form):
    steps = [line.strip("()").split() for line in TRUCKS[2].read_text().splitlines() if line.startswith("(")]
    assert loosen.deorder(*TRUCKS[:2], map(form, steps)) == loosen.deorder(*TRUCKS)


def test_timed_steps_and_results_as_plans():
    result = loosen.deorder(*MATCH)
    timed = [(3, "burn", 5), (fractions.Fraction(4), ("mend",), 2.0)]
    assert loosen.deorder(*MATCH[:2], timed) == result
    for plan in (result, result.steps, json.loads(result.to_json())):
        assert loosen.deorder(*MATCH[:2], plan).makespan == result.makespan


@pytest.mark.parametrize("item", ["go home quickly", "(pac)\n(it)", ("pac it",), (), "fly(a, b)", "fly ?x",
                                  "0: fly a b", "#mvs", "3d-print a", (-1, "pac", 1)])
def test_no_item_of_a_list_is_passed_over(item):
    with pytest.raises(loosen.Error) as caught:
        loosen.deorder(*CAR[:2], CAR_STEPS + [item])
    assert (caught.value.file, caught.value.line) == ("<plan>", 10)


def test_durations_as_a_dict_take_patterns_and_any_number():
    durations = {"move": 4, "(move * * yard)": 6.0, ("move", "*", "yard", "*"): decimal.Decimal(6),
                 "pick": fractions.Fraction(2), "report": 3}
    expected = loosen.deorder(*ROBOTS, durations=ROBOTS[0].with_name("durations.csv"))
    assert loosen.deorder(*ROBOTS, durations=durations) == expected
    assert loosen.deorder(*CAR, durations={"*": 1250}).steps[0].duration == 1250
    assert loosen.deorder(*CAR, durations={"*": 1 / 3}).steps[0].duration == 0.333333


def test_a_function_is_asked_once_about_each_action():
    asked = []

    def duration(action):
        asked.append(action)
        return CAR_TIMES[action.name]

    assert loosen.reorder(*CAR, durations=duration, prune=True).makespan == 18
    assert asked == [f"({step})" for step in CAR_STEPS]


def test_improve_asks_about_new_actions():
    def slow_blue(action):
        return 1.5 if "blue" in action.arguments else 1

    result = loosen.improve(*TRUCKS, durations=slow_blue, time_limit=0.5)
    assert result.makespan == 4.5
    assert all(step.duration == slow_blue(step.action) for step in result.steps)
    alone = loosen.improve(*TRUCKS, durations=lambda action: None if "blue" in action else 1, time_limit=0.2)
    assert not any("blue" in step.action for step in alone.steps)


@pytest.mark.parametrize("call", [loosen.deorder, loosen.compare, loosen.improve])
def test_an_exception_of_the_function_reaches_the_caller(call):
    with pytest.raises(KeyError, match="load"):
        call(*TRUCKS, durations={}.__getitem__)


@pytest.mark.parametrize("options, error", [
    ({"method": "fast"}, loosen.InvalidOption),
    ({"method": "kk", "minimize": "makespan"}, loosen.InvalidOption),
    ({"minimize": "cost"}, loosen.InvalidOption),
    ({"time_limit": -1}, ValueError),
    ({"time_limit": math.nan}, ValueError),
    ({"time_limit": "5"}, TypeError),
    ({"threads": 0}, ValueError),
    ({"threads": 1.5}, TypeError),
    ({"seed": -1}, ValueError),
    ({"epsilon": 0}, ValueError),
    ({"durations": 3}, TypeError),
    ({"durations": {"pac": -1}}, loosen.InputError),
    ({"durations": {"pac": "2"}}, TypeError),
    ({"durations": {"# pac": 2}}, loosen.InputError),
    ({"durations": lambda action: math.inf}, ValueError),
    ({"constraints": {"deadline": 3}}, TypeError),
    ({"constraints": ["deadline mvs 1"]}, loosen.NoSchedule),
    ({"non_concurrent": "{folder}/apart.txt"}, loosen.InputError),
    ({"non_concurrent": "(old)/apart.txt"}, loosen.InputError),
    ({"non_concurrent": b"apart.txt"}, loosen.InputError),
    ({"non_concurrent": f"{CAR_DURATIONS}\n"}, loosen.InputError),
    ({"non_concurrent": "\ud800\n"}, loosen.InputError),
    ({"constraints": io.TextIOWrapper(io.BytesIO(b"\xff\xfe"), "utf-8")}, loosen.InputError),
    ({"prune": "no"}, TypeError),
    ({"progress": True}, TypeError),
    ({"stop": True}, TypeError),
])
def test_a_wrong_option(options, error):
    with pytest.raises(error):
        loosen.deorder(*CAR, **options)


def test_an_error_has_its_file_line_and_cause(tmp_path):
    path = tmp_path / "a:1: b.pddl"
    path.write_text("(define (domain d)\n  (:predicates (p))\n  (:acton a))\n")
    with pytest.raises(loosen.InputError) as caught:
        loosen.deorder(path, *CAR[1:])
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.file, error.line, error.column) == (str(path), 3, 3)
        assert ":acton" in error.cause and "\n" not in error.cause
        assert str(error).startswith(f"{path}:3:3: {error.cause}\n")


@pytest.mark.parametrize("arguments, error, file, line", [
    ((*CAR[:2], "absent.txt"), loosen.InputError, "absent.txt", None),
    ((*CAR[:2], "a\0b"), loosen.InputError, "a\0b", None),
    ((*CAR[:2], ["pac", "mvs"]), loosen.InvalidPlan, "<plan>", 2),
    ((*CAR[:2], ["pac"]), loosen.GoalUnmet, "<plan>", None),
    ((*CAR[:2], ";; Problem unsolvable!\n"), loosen.NoPlan, "<plan>", 1),
    (("(define (domain d)\n(:process p :parameters ()))", *CAR[1:]), loosen.Unsupported, "<domain>", 2),
])
def test_the_kind_of_an_error(arguments, error, file, line):
    with pytest.raises(error) as caught:
        loosen.validate(*arguments)
    assert (type(caught.value), caught.value.file, caught.value.line) == (error, file, line)


def test_a_warning_points_at_the_call():
    with pytest.warns(loosen.InputWarning) as caught:
        result = loosen.deorder(*TRUCKS, durations={"*": 1, "blue": 2}, non_concurrent=["red", "blue"])
    assert [(each.category, each.filename) for each in caught] == [
        (loosen.InputWarning, __file__), (loosen.DroppedConstraint, __file__)]
    assert result.warnings == tuple(str(each.message) for each in caught)


def test_strict():
    assert not loosen.deorder(*CAR, constraints=[], non_concurrent=[], strict=True).warnings
    with pytest.raises(loosen.StrictWarning) as caught:
        loosen.deorder(*TRUCKS, non_concurrent=["red", "blue"], strict=True)
    assert (caught.value.file, caught.value.line) == ("<non_concurrent>", 2)


def test_a_misspelt_rule_is_an_error():
    with pytest.raises(loosen.InputError) as caught:
        loosen.deorder(*CAR, non_concurrent=["pac it", "fly"])
    assert (caught.value.file, caught.value.line) == ("<non_concurrent>", 2)


def test_several_side_files_all_bind_and_are_stored(tmp_path):
    site = tmp_path / "site.txt"
    site.write_text("release pac 30\n")
    result = loosen.deorder(*CAR, constraints=[site, "release mvw2 40"])
    assert result.rules == (loosen.Rule("site.txt:1", "release pac 30"),
                            loosen.Rule("<constraints>:2", "release mvw2 40"))
    assert [step.start for step in loosen.deorder(*CAR[:2], result).steps[:2]] == [40, 30]


def test_only_minimize_lets_the_metric_get_worse():
    task = ("""(define (domain d) (:predicates (half) (there)) (:functions (spent))
               (:action out :effect (half)) (:action on :precondition (half) :effect (there))
               (:action fly :effect (and (there) (increase (spent) 9))))""",
            "(define (problem p) (:domain d) (:init (= (spent) 0)) (:goal (there)) (:metric minimize (spent)))",
            ["out", "on"])
    assert loosen.improve(*task).metrics.metric_after == 0
    assert loosen.improve(*task, minimize="makespan").metrics.metric_after == 9
    assert loosen.improve(*task, minimize="makespan", keep_metric=True).metrics.metric_after == 0
