"""A result's objects say what its JSON says, and it converts to everything."""
import copy
import dataclasses
import json
import math
import pickle
import xml.etree.ElementTree

import pytest
from tasks import CAR, CAR_DURATIONS, MATCH, ROBOTS, ROOT, TRUCKS, command

import loosen

RESULTS = {
    "plain": lambda: loosen.reorder(*CAR, durations=CAR_DURATIONS),
    "blocks": lambda: loosen.deorder(*CAR, method="blocks"),
    "pruned": lambda: loosen.deorder(*CAR[:2], ROOT / "tests/released/tasks/car/redundant.txt", prune=True),
    "rules": lambda: loosen.deorder(*ROBOTS, non_concurrent=["robot", "report"]),
    "windows": lambda: loosen.reorder(*ROBOTS, non_concurrent=["report"], constraints=[
        "release pick 2", "deadline report 20", "resource lane 1 move"]),
    "temporal": lambda: loosen.reorder(*MATCH),
    "improved": lambda: loosen.improve(*TRUCKS, time_limit=0.2),
}


@pytest.fixture(params=RESULTS, scope="module")
def result(request):
    return RESULTS[request.param]()


def assert_same(value, written):
    """`written` is the JSON of `value`, which leaves out what is empty or usual."""
    if isinstance(value, loosen.TimedOrdering):
        written = {**written, "relation": value.relation, "time": written[value.relation]}
        del written[value.relation]
    if isinstance(value, loosen.Ordering):
        written = dict(written)
        written.update(from_point=written.pop("from", "end"), to_point=written.pop("to", "start"))
    if dataclasses.is_dataclass(value):
        for name, part in written.items():
            assert_same(getattr(value, name), int(part) if name == "linearisations" and part else part)
        assert not any(getattr(value, field.name) for field in dataclasses.fields(value) if field.name not in written)
    elif isinstance(value, tuple):
        for pair in zip(value, written, strict=True):
            assert_same(*pair)
    else:
        assert value == (pytest.approx(written, rel=1e-9) if isinstance(value, float) else written)


def test_every_field_of_the_json_is_an_attribute(result):
    written = json.loads(result.to_json())
    del written["format_version"]
    written["blocks"] = [block["steps"] for block in written["blocks"]]
    for name, part in written.items():
        assert_same(getattr(result, name), part)


def test_a_copy_is_whole(result):
    for other in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert other == result and hash(other) == hash(result)
        assert (other.metrics, other.steps) == (result.metrics, result.steps)
        assert (other.to_html(), other.to_sequence()) == (result.to_html(), result.to_sequence())
    assert loosen.Result.from_json(result.to_json()) == result


def test_a_result_cannot_be_changed(result):
    for thing, name in ((result, "steps"), (result, "makespan"), (result.steps[0], "start")):
        with pytest.raises(AttributeError):
            setattr(thing, name, 0)


def test_the_sequence_is_a_plan():
    result = RESULTS["plain"]()
    assert loosen.validate(*CAR[:2], [step.action for step in result.sequence]).steps == 9
    assert result.step(result.critical_path[-1]).end == result.makespan


@pytest.mark.parametrize("format, method, extension", [
    ("plan", "to_plan", "plan"), ("json", "to_json", "JSON"), ("sequence", "to_sequence", "seq"),
    ("dot", "to_dot", "dot"), ("svg", "to_svg", "svg"), ("html", "to_html", "html"),
    ("bt", "to_behavior_tree", "xml"), ("popf", "to_popf", "popf"), ("csv", "to_csv", "csv"),
])
def test_a_format_is_that_of_the_command(format, method, extension, tmp_path):
    result = loosen.deorder(*CAR)
    result.write(tmp_path / f"result.{extension}")
    assert (tmp_path / f"result.{extension}").read_bytes().decode() == getattr(result, method)()
    assert getattr(result, method)().splitlines() == command("deorder", *CAR, "--format", format).splitlines()


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "tree.xml"
    path.write_text("old")
    with pytest.raises(loosen.Inexpressible):
        RESULTS["temporal"]().write(path)
    assert path.read_text() == "old"
    with pytest.raises(loosen.InvalidOption, match="extension"):
        RESULTS["plain"]().write(tmp_path / "picture.png")


def test_what_is_no_result():
    with pytest.raises(loosen.InputError) as caught:
        loosen.Result.from_json(CAR[2])
    assert caught.value.file == str(CAR[2])
    with pytest.raises(loosen.InputError) as caught:
        loosen.Result.from_json('{\n"a":}')
    assert (caught.value.file, caught.value.line) == ("<result>", 2)


def test_the_results_of_the_first_release_open():
    stored = [path for path in (ROOT / "tests/released").rglob("*.json") if '"orderings"' in path.read_text()]
    stored = [path for path in stored if "metrics" in json.loads(path.read_text())]
    assert stored
    for path in stored:
        assert loosen.Result.from_json(path).makespan == json.loads(path.read_text())["metrics"]["makespan"]


def test_a_huge_count_of_linearisations():
    written = json.loads(loosen.deorder(*CAR).to_json())
    written["metrics"]["linearisations"] = "1" + "0" * 5000
    metrics = loosen.Result.from_json(json.dumps(written)).metrics
    assert metrics.linearisations == 10 ** 5000 and "makespan" in repr(metrics)


def test_networkx_agrees_on_the_figures():
    networkx = pytest.importorskip("networkx")
    result = loosen.deorder(*CAR, durations=CAR_DURATIONS)
    graph = result.to_networkx()
    assert networkx.transitive_closure(graph).number_of_edges() == result.ordered_pairs
    assert len(list(networkx.all_topological_sorts(graph))) == result.metrics.linearisations
    assert graph.nodes[2]["action"] == "(pac)"
    assert graph.edges[2, 3]["reasons"] == (loosen.Reason("supports", "(pressurized)"),)
    assert networkx.dag_longest_path_length(result.to_networkx(points=True)) == result.makespan


def test_a_graph_keeps_every_ordering(result):
    pytest.importorskip("networkx")
    graph = result.to_networkx()
    assert {each for *_, orderings in graph.edges(data="orderings") for each in orderings} == set(result.orderings)
    assert graph.graph["conflicts"] == result.conflicts
    points = result.to_networkx(points=True)
    assert points.number_of_edges() == len(result.steps) + len(result.orderings)
    for first, second, weight in points.edges(data="weight"):
        gap = points.nodes[second]["time"] - points.nodes[first]["time"]
        assert gap > weight or math.isclose(gap, weight)


def test_ipython_draws_results_and_comparisons():
    formatter = pytest.importorskip("IPython.core.formatters").DisplayFormatter()
    shown, _ = formatter.format(loosen.deorder(*CAR))
    assert xml.etree.ElementTree.fromstring(shown["image/svg+xml"]).tag.endswith("svg")
    assert "9 steps" in shown["text/plain"]
    shown, _ = formatter.format(loosen.compare(*CAR[:2], loosen.Text(CAR[2].read_text(), '"><b>'), methods="prf"))
    assert shown["text/html"].count("<") == 2
