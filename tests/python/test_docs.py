"""Runs the examples of docs/python.md. What follows `# ->` on a line is what that line prints."""
import re
import shutil

import pytest
from tasks import ROOT

CORE, UNIFIED_PLANNING = (ROOT / "docs/python.md").read_text().split("\n## Unified Planning\n")


def run_examples(section, folder, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", folder / "examples") / "toy-car")
    examples = re.findall(r"^```python\n(.*?)^```", section, re.MULTILINE | re.DOTALL)
    assert examples
    names = {}
    for example in examples:
        exec(example, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"# -> (.*)", example)


def test_the_examples_of_the_package(tmp_path, monkeypatch, capsys):
    pytest.importorskip("networkx")
    run_examples(CORE, tmp_path, monkeypatch, capsys)


def test_the_examples_of_unified_planning(tmp_path, monkeypatch, capsys):
    pytest.importorskip("unified_planning")
    from unified_planning.shortcuts import get_environment

    import loosen.up
    loosen.up.register()
    environment = get_environment()
    monkeypatch.setattr(environment, "credits_stream", None)
    if "fast-downward" not in environment.factory.engines:
        environment.factory.add_engine("fast-downward", "stored_planner", "StoredPlanner")
    run_examples(UNIFIED_PLANNING, tmp_path, monkeypatch, capsys)
