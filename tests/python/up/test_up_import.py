"""Unified Planning is optional. These tests run with it and without it."""

import subprocess
import sys


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)


def test_loosen_does_not_import_unified_planning():
    assert python("import loosen, sys; print('unified_planning' in sys.modules)").stdout == "False\n"


def test_a_missing_unified_planning_is_named():
    error = python("import sys; sys.modules['unified_planning'] = None; import loosen.up").stderr
    assert "ModuleNotFoundError: loosen.up needs Unified Planning" in error
