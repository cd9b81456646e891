#!/usr/bin/env python3
"""Time `loosen dispatch` on the generated plans of scale.py.

A noisy run is recorded, and its lines are then fed in at once, so that the time is loosen's alone: reading the PDDL and
the result, checking it, and answering a line for each step.
"""
import argparse
import json
import random
import tempfile
from pathlib import Path

from corpus import ROOT, run
from executor import execute, noisy_durations
from scale import SHAPES, measure, write

# A shape of scale.py, the options of deorder, and a line of --constraints.
CASES = [
    ("chain", "", ""),
    ("chain", "", "deadline go 1000000"),
    ("agents", "", ""),
    ("independent", "", ""),
    ("independent", "", "resource crane 8 work"),
    ("many-readers", "--method kk", ""),
    ("channel", "--method kk", ""),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loosen", default=str(ROOT / "build" / "loosen"))
    parser.add_argument("--size", type=int, default=100_000)
    options = parser.parse_args()
    print("| shape | options | lines | seconds | MB |\n" + "|---" * 5 + "|")
    for shape, method, constraint in CASES:
        with tempfile.TemporaryDirectory() as scratch:
            stored, constraints = Path(scratch, "result.json"), Path(scratch, "constraints.txt")
            constraints.write_text(constraint)
            files = write(SHAPES[shape](options.size), Path(scratch))
            run(options.loosen, "deorder", *files, *method.split(), "--constraints", constraints, "-o", stored)
            command = [options.loosen, "dispatch", *files[:2], str(stored), "--quiet"]
            lines = execute(command, noisy_durations(json.loads(stored.read_text()), random.Random(0))).lines
            seconds, megabytes = min(measure(command, "".join(lines)) for _ in range(3))
            print(f"| {shape} | {method}{constraint} | {len(lines)} | {seconds:.2f} | {megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
