"""Runs the examples of docs/python.md. What follows `# ->` on a line is what that line prints."""
import re
import shutil

import pytest
from tasks import ROOT

PAGE = (ROOT / "docs/python.md").read_text()
SECTIONS = dict(zip(("core", "up"), PAGE.split("\n## Unified Planning\n"), strict=True))


@pytest.mark.parametrize("section", SECTIONS)
def test_the_examples_print_what_they_say(section, tmp_path, monkeypatch, capsys):
    pytest.importorskip("unified_planning" if section == "up" else "networkx")
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", tmp_path / "examples") / "toy-car")
    examples = re.findall(r"^```python\n(.*?)^```", SECTIONS[section], re.MULTILINE | re.DOTALL)
    assert examples
    names = {}
    for example in examples:
        exec(example, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"# -> (.*)", example)
