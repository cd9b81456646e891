"""What an installed package must do with only CLP and nauty beside it.

scripts/check-wheel runs it in a copy of the toy car.
"""
import importlib.resources
import importlib.util
import pathlib
import subprocess
import sys

import loosen

assert loosen.__file__.startswith(sys.prefix)
assert importlib.util.find_spec("networkx") is None, "the environment is not fresh"
for name in ("py.typed", "_native.pyi", "up/__init__.py"):
    assert (importlib.resources.files("loosen") / name).is_file(), name
dynamic = subprocess.run(["readelf", "-d", loosen._native.__file__], capture_output=True, text=True, check=True).stdout
libraries = "".join(line for line in dynamic.splitlines() if "NEEDED" in line)
assert "libc.so" in libraries
assert not any(name in libraries for name in ("boost", "cadical", "fmt", "stdc++", "python")), libraries

result = loosen.reorder("domain.pddl", "problem.pddl", "plan.txt", durations="durations.csv")
assert (result.makespan, result.optimality.proved) == (18, True)

pathlib.Path("plans.csv").write_text("name,domain,problem,plan\ncar,domain.pddl,problem.pddl,plan.txt\n")
[row] = loosen.bench("plans.csv", output=pathlib.Path(sys.prefix, "results"), durations="durations.csv")
assert row["makespan"] == 25
print(repr(result))
