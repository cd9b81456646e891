"""Each function gives what its command gives."""
import inspect
import json
import re
import subprocess
import sys

import pytest
from tasks import CAR, CAR_DURATIONS, CAR_STEPS, MATCH, ROOT, TRUCKS, command

import loosen


def flags(options):
    return [f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}") for name, value in options.items()]


@pytest.mark.parametrize("name, options", [
    ("deorder", {}),
    *(("deorder", {"method": method}) for method in ("vpc", "kk", "mld", "blocks")),
    ("deorder", {"minimize": "orderings", "prune": True}),
    ("reorder", {"durations": CAR_DURATIONS, "seed": 3}),
    ("reorder", {"minimize": "orderings", "durations": "cost"}),
    ("reorder", {"durations": CAR_DURATIONS, "constraints": ROOT / "examples/toy-car/constraints.txt"}),
    ("schedule", {"non_concurrent": ROOT / "tests/released/tasks/car/one-worker.txt", "epsilon": 0.25}),
])
def test_a_result_is_that_of_the_command(name, options):
    result = getattr(loosen, name)(*CAR, threads=1, **options)
    assert result.to_json() == command(name, *CAR, "--format=json", "--threads=1", *flags(options))


@pytest.mark.parametrize("name", ["deorder", "reorder", "schedule", "improve", "repair", "validate", "dispatch",
                                  "simulate", "compare"])
def test_every_option_of_a_command_is_a_keyword(name):
    options = set(re.findall(r"^  (?:-\w, )?--([\w-]+)", command(name, "--help"), re.MULTILINE))
    keywords = {keyword.replace("_", "-") for keyword in inspect.signature(getattr(loosen, name)).parameters}
    assert "epsilon" in options
    methods = set(dir(loosen.Supervisor)) if name == "dispatch" else set()
    assert options - keywords - methods <= {"output", "format", "quiet", "help"}


def test_improve_bounds_the_task():
    claim = loosen.improve(*TRUCKS, minimize="cost").optimality
    assert (claim.proved, claim.lower_bound, claim.upper_bound, claim.scope) == (True, 6, None, "task")
    unbounded = loosen.improve(*TRUCKS, minimize="orderings", time_limit=0.2)
    assert unbounded.optimality is None and "ordered pairs" in unbounded.no_bound


def test_improve_changes_steps():
    result = loosen.improve(*TRUCKS, time_limit=0.5)
    assert (result.makespan, result.metrics.input_steps) == (3, 7)
    assert len(result.steps) + len(result.removed) == 7 + sum(step.added for step in result.steps)
    same = loosen.improve(*TRUCKS, change="arguments", max_cost=1, time_limit=0.2)
    assert len(same.steps) == 7
    assert all(step.was is None or step.was.name == step.action.name for step in same.steps)


def test_validate():
    assert loosen.validate(*CAR) == loosen.Validation(9, "sequential IPC plan", None, (), cost=9, makespan=9)
    with pytest.raises(loosen.InvalidPlan):
        loosen.validate(*MATCH, constraints=["deadline mend 5"])


def test_compare_has_the_rows_of_the_command():
    def rows(text):
        return [{**run, "seconds": 0} for run in json.loads(text)["runs"]]

    comparison = loosen.compare(*CAR, durations=CAR_DURATIONS, threads=1)
    expected = command("compare", *CAR, "--format=json", "--threads=1", "--durations", CAR_DURATIONS)
    assert rows(comparison.to_json()) == rows(expected)
    assert [(each.method, each.result.makespan) for each in comparison] == [
        (row["method"], row["makespan"]) for row in rows(expected)]
    assert len(comparison.to_csv().splitlines()) == len(comparison) + 1
    assert "durations.csv" in comparison.to_html()
    assert "shorten to 18" in " ".join(str(comparison).split())


def test_compare_goes_on_after_a_failure():
    with pytest.warns(loosen.InputWarning, match="<plan 1>:1"):
        failed, solved = loosen.compare(*CAR[:2], CAR_STEPS[::-1], CAR_STEPS, methods="kk")
    assert (failed.plan, failed.method, failed.result, failed.error.line) == ("<plan 1>", None, None, 1)
    assert (solved.plan, solved.method, solved.error) == ("<plan 2>", "kk", None)
    with pytest.warns(loosen.InputWarning, match="^kk: "):
        assert isinstance(loosen.compare(*MATCH, methods=["kk", "prf"])[0].error, loosen.NotApplicable)
    with pytest.raises(loosen.NotApplicable):
        loosen.compare(*MATCH, methods=["kk", "prf"], strict=True)
    with pytest.raises(loosen.GoalUnmet):
        loosen.compare(*CAR[:2], [])


@pytest.fixture
def manifest(tmp_path):
    path = tmp_path / "-plans, all.csv"
    path.write_text("name,domain,problem,plan\ncar," + ",".join(map(str, CAR)) + "\n")
    return path


def test_bench(manifest, tmp_path):
    rows = loosen.bench(manifest, output=tmp_path / "out", methods=["prf", "reorder"], durations=CAR_DURATIONS, jobs=1)
    assert sorted(row["makespan"] for row in rows) == [18, 25]
    assert [(row["input_valid"], row["input_cost"], row["input_makespan"]) for row in rows] == [(1, 9, 29)] * 2
    assert loosen.bench(output=tmp_path / "out") == rows
    assert loosen.bench(manifest, output=tmp_path / "part", shard="1/2") == []


def test_bench_passes_on_warnings_and_errors(manifest, tmp_path):
    (tmp_path / "apart.txt").write_text("")
    with pytest.warns(loosen.InputWarning, match="no entry"):
        loosen.bench(manifest, output=tmp_path / "out", non_concurrent=tmp_path / "apart.txt")
    with pytest.raises(loosen.InputError, match="cannot read") as caught:
        loosen.bench(tmp_path / "absent.csv", output=tmp_path / "other")
    assert caught.value.file == str(tmp_path / "absent.csv")
    for options in ({"time_limit": -3}, {"methods": []}, {"methods": "fast"}, {"job": 2}):
        with pytest.raises(loosen.InvalidOption):
            loosen.bench(manifest, output=tmp_path / "other", **options)
    with pytest.raises(TypeError, match="durations"):
        loosen.bench(manifest, output=tmp_path / "other", durations={"pac": 2})


def test_the_module_runs_the_command():
    said = subprocess.run([sys.executable, "-m", "loosen", "--version"], capture_output=True, text=True, check=True)
    assert said.stdout.split() == ["loosen", loosen.__version__]


def test_everything_public_has_a_docstring():
    for name in loosen.__all__:
        thing = getattr(loosen, name)
        if not (inspect.isclass(thing) or inspect.isfunction(thing)):
            continue
        # A dataclass without one gets its signature.
        assert thing.__doc__ and not thing.__doc__.startswith(name + "("), name
        for attribute, member in vars(thing).items():
            is_slot = inspect.ismemberdescriptor(member)
            assert attribute.startswith("_") or is_slot or member is None or inspect.getdoc(member), (name, attribute)


def test_a_search_gives_its_statistics_and_can_do_without_a_technique():
    assert loosen.reorder(*CAR).stats is None
    whole = loosen.reorder(*CAR, stats=True, threads=1)
    assert sum(one.proofs for one in whole.stats) > 0
    assert "decomposition" in {one.technique for one in whole.stats}
    assert loosen.reorder(*CAR, without=[], threads=1) == whole
    less = loosen.reorder(*CAR, stats=True, without=["decomposition"], work_limit=1000)
    assert "decomposition" not in {one.technique for one in less.stats}
    assert less.makespan == whole.makespan
    with pytest.raises(loosen.InvalidOption, match="without"):
        loosen.reorder(*CAR, without="anealing")
