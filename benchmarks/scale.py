#!/usr/bin/env python3
"""Time loosen, and measure its memory, on generated plans of several shapes and sizes."""
import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from corpus import ROOT

DOMAIN = """(define (domain scale)
  (:requirements :strips :negative-preconditions)
  (:predicates (at ?a ?p) (next ?p ?q) (done ?x) (flag) (top ?c) (wheels ?c) (at-1 ?c) (at-2 ?c) (air ?c) (full ?c))
  (:action go :parameters (?a ?p ?q) :precondition (and (at ?a ?p) (next ?p ?q))
    :effect (and (not (at ?a ?p)) (at ?a ?q)))
  (:action tour :parameters (?c ?p ?q) :precondition (and (done ?c) (at ?c ?p) (next ?p ?q))
    :effect (and (not (at ?c ?p)) (at ?c ?q)))
  (:action work :parameters (?x) :precondition (not (done ?x)) :effect (done ?x))
  (:action read :parameters (?x) :precondition (flag) :effect (done ?x))
  (:action raise :parameters (?x) :precondition (and) :effect (and (flag) (done ?x)))
  (:action lower :parameters (?x) :precondition (and) :effect (and (not (flag)) (done ?x)))
  (:action touch :parameters (?x) :precondition (flag) :effect (and (not (flag)) (flag) (done ?x)))
  (:action meet :parameters (?a ?b) :precondition (and (done ?a) (done ?b))
    :effect (and (not (done ?a)) (done ?a) (not (done ?b)) (done ?b)))
  (:action pump :parameters (?c) :precondition (and) :effect (air ?c))
  (:action inflate :parameters (?c) :precondition (air ?c) :effect (full ?c))
  (:action to-1 :parameters (?c) :precondition (and) :effect (and (at-1 ?c) (not (at-2 ?c))))
  (:action to-2 :parameters (?c) :precondition (and) :effect (and (at-2 ?c) (not (at-1 ?c))))
  (:action mount-top :parameters (?c) :precondition (at-1 ?c) :effect (top ?c))
  (:action mount-wheels :parameters (?c) :precondition (and (at-2 ?c) (full ?c)) :effect (wheels ?c))
  (:action ship :parameters (?c) :precondition (and (top ?c) (wheels ?c)) :effect (done ?c)))
"""

# The initial facts, the goals and the plan.
Shape = tuple[list[str], list[str], list[str]]


def agents(count: int, steps: int) -> Shape:
    length = steps // count
    return ([f"at a{a} p0" for a in range(count)] + [f"next p{i} p{i + 1}" for i in range(length)],
            [f"at a{a} p{length}" for a in range(count)],
            [f"go a{a} p{i} p{i + 1}" for i in range(length) for a in range(count)])


def cycle(actions: list[str], steps: int) -> Shape:
    return ["flag"], [f"done x{i}" for i in range(steps)], [f"{actions[i % len(actions)]} x{i}" for i in range(steps)]


def cars(steps: int) -> Shape:
    """Only a reordering of every car shortens this plan."""
    order = ["pump", "inflate", "to-2", "mount-wheels", "to-1", "mount-top", "ship"]
    count = -(-steps // len(order))
    return [], [f"done c{i}" for i in range(count)], [f"{action} c{i}" for action in order for i in range(count)]


def workshops(steps: int) -> Shape:
    """A hundred workshops that share nothing. Each has one car to reorder, which then tours its own roads."""
    count = 100
    _, goals, plan = cars(7 * count)
    length = max(0, steps // count - 7)
    facts = [f"at c{i} c{i}-0" for i in range(count)]
    facts += [f"next c{i}-{p} c{i}-{p + 1}" for i in range(count) for p in range(length)]
    tours = [f"tour c{i} c{i}-{p} c{i}-{p + 1}" for p in range(length) for i in range(count)]
    return facts, goals + [f"at c{i} c{i}-{length}" for i in range(count)], plan + tours


def tangle(steps: int) -> Shape:
    """Agents that meet in random pairs, so the order has no structure to exploit."""
    rng = random.Random(0)
    count = max(2, steps // 20)
    pairs = [rng.sample(range(count), 2) for _ in range(steps)]
    return [f"done a{a}" for a in range(count)], ["done a0"], [f"meet a{a} a{b}" for a, b in pairs]


SHAPES: dict[str, Callable[[int], Shape]] = {
    "chain": lambda steps: agents(1, steps),
    "agents": lambda steps: agents(50, steps),
    "independent": lambda steps: cycle(["work"], steps),
    "read-write": lambda steps: cycle(["read", "lower", "raise"], steps),
    "many-readers": lambda steps: cycle(["read"] * 2000 + ["lower", "raise"], steps),
    "channel": lambda steps: cycle(["read", "touch"], steps),
    "cars": cars,
    "workshops": workshops,
    "tangle": tangle,
    "big-problem": lambda facts: (agents(1, facts)[0], ["at a0 p1"], ["go a0 p0 p1"]),
}


def write(shape: Shape, folder: Path) -> list[str]:
    facts, goals, plan = shape
    objects = dict.fromkeys(word for text in facts + plan for word in text.split()[1:])
    files = {
        "domain.pddl": DOMAIN,
        "problem.pddl": f"(define (problem p) (:domain scale)\n(:objects {' '.join(objects)})\n(:init\n"
                        + "".join(f"({fact})\n" for fact in facts) + ")\n(:goal (and\n"
                        + "".join(f"({goal})\n" for goal in goals) + ")))\n",
        "plan.txt": "".join(f"({step})\n" for step in plan),
    }
    for name, text in files.items():
        (folder / name).write_text(text)
    return [str(folder / name) for name in files]


def measure(command: list[str], lines: str = "") -> tuple[float, float]:
    """Seconds and peak megabytes. GNU time starts the command, since a fork of Python would count Python's memory."""
    started = time.perf_counter()
    outcome = subprocess.run(["time", "-f", "%M", *command], input=lines, capture_output=True, text=True)
    if outcome.returncode != 0:
        sys.exit(outcome.stderr)
    return time.perf_counter() - started, int(outcome.stderr.split()[-1]) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loosen", default=str(ROOT / "build" / "loosen"))
    parser.add_argument("--shapes", default="chain,agents,independent,read-write,many-readers,channel",
                        help=", ".join(SHAPES))
    parser.add_argument("--sizes", default="10000,100000")
    parser.add_argument("--commands", default="deorder,deorder --method kk")
    parser.add_argument("--runs", type=int, default=5, help="the fastest counts")
    parser.add_argument("--keep", type=Path, help="write the last plan's files here")
    options = parser.parse_args()
    print("| shape | command | size | seconds | times the first size | MB | input MB | JSON MB | makespan |")
    print("|---" * 9 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        result = folder / "result.json"
        for shape in options.shapes.split(","):
            first: dict[str, float] = {}
            for size in map(int, options.sizes.split(",")):
                files = write(SHAPES[shape](size), folder)
                for command in options.commands.split(","):
                    seconds, megabytes = min(measure([options.loosen, *command.split(), *files, "-o", str(result)])
                                             for _ in range(options.runs))
                    growth = seconds / first.setdefault(command, seconds)
                    print(f"| {shape} | {command} | {size} | {seconds:.3f} | {growth:.1f} | {megabytes:.0f} "
                          f"| {sum(map(os.path.getsize, files)) / 1e6:.1f} | {os.path.getsize(result) / 1e6:.1f} "
                          f"| {json.loads(result.read_text())['metrics']['makespan']} |", flush=True)


if __name__ == "__main__":
    main()
