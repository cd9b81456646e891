#!/usr/bin/env python3
"""Time show, states and validate on generated plans, to see that they are linear."""
import argparse
import tempfile
from pathlib import Path

from corpus import ROOT
from scale import SHAPES, measure, write

ROBOTS = 50
COMMANDS = ["validate PLAN --format json", "states PLAN", "states PLAN --at 9 --format pddl",
            "show RESULT --format json", "show RESULT --format html"]


def write_couriers(steps: int, folder: Path) -> list[str]:
    """A temporal plan with batteries: robots drive to and fro, and charge after each round."""
    robots = [f"r{robot}" for robot in range(ROBOTS)]
    facts = " ".join(f"(in {r} a) (= (battery {r}) 100) (= (drain {r}) 2)" for r in robots)
    (folder / "problem.pddl").write_text(
        f"(define (problem p) (:domain couriers) (:objects {' '.join(robots)} - robot a b - room)\n"
        f"(:init {facts} (dock a) (corridor a b) (corridor b a) (= (distance a b) 8) (= (distance b a) 8)\n"
        "(= (energy) 0)) (:goal (and (>= (energy) 1))) (:metric minimize (energy)))")
    actions = ["drive {} a b", "drive {} b a", "charge {} a"]
    (folder / "plan.txt").write_text("".join(
        f"{turn * 8.01:.3f}: ({actions[turn % 3].format(robot)}) [8]\n"
        for turn in range(steps // ROBOTS) for robot in robots))
    return [str(ROOT / "examples/couriers/domain.pddl"), str(folder / "problem.pddl"), str(folder / "plan.txt")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loosen", default=str(ROOT / "build" / "loosen"))
    parser.add_argument("--shapes", default="chain,agents,independent,couriers", help=", ".join([*SHAPES, "couriers"]))
    parser.add_argument("--sizes", default="10000,100000")
    parser.add_argument("--runs", type=int, default=3, help="the fastest counts")
    options = parser.parse_args()
    print("| shape | steps | deorder, to JSON |", " | ".join(COMMANDS), "|\n|---" + "|--:" * (len(COMMANDS) + 2) + "|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        result = str(folder / "result.json")
        for shape in options.shapes.split(","):
            for size in map(int, options.sizes.split(",")):
                files = write_couriers(size, folder) if shape == "couriers" else write(SHAPES[shape](size), folder)
                *task, plan = files
                lines = [["deorder", *task, plan, "-o", result]]
                for name, given, *rest in map(str.split, COMMANDS):
                    lines.append([name, *task, plan if given == "PLAN" else result, *rest, "-o", str(folder / "out")])
                figures = [min(measure([options.loosen, *line]) for _ in range(options.runs)) for line in lines]
                cells = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in figures]
                print(f"| {shape} | {size} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
