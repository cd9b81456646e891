#!/usr/bin/env python3
"""Measure the proofs and bounds of `improve --minimize cost` on tasks whose optimum is known.

The column `optimal_cost` is in the folder's reference.csv or optimal.csv. With --downward, Fast Downward's A* with
LM-cut gets the same tasks and the same time, and its bound is the last f that it reached.
The script exits 1 if a run fails, VAL rejects a result, or a bound or a proof contradicts the optimum.
"""
import argparse
import os
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from corpus import ALL_KINDS, Entry, argument_parser, read_corpus, read_rows
from improve import result_of, val_fault


@dataclass
class Outcome:
    bound: float
    is_proved: bool
    seconds: float
    note: str = ""
    fault: str = ""


def read_tasks(folder: Path, match: str) -> list[tuple[Entry, float]]:
    optima = {row["name"]: float(row["optimal_cost"])
              for path in (folder / "reference.csv", folder / "optimal.csv") if path.exists()
              for row in read_rows(path) if row.get("optimal_cost")}
    return [(entry, optima[entry.name]) for entry in read_corpus(folder, ALL_KINDS)
            if entry.name in optima and re.search(match, entry.name)]


def run_loosen(entry: Entry, optimum: float, options: argparse.Namespace) -> Outcome:
    started = time.monotonic()
    result = result_of(entry, options, "improve", "--minimize", "cost", "--stats")
    seconds = time.monotonic() - started
    cost, claim = result["metrics"]["cost"], result.get("optimality", {"lower_bound": 0, "proved": False})
    provers = [one["technique"] for one in result["stats"] if one["proofs"]]
    fault = val_fault(options.val, entry, result) if options.val else ""
    if claim["lower_bound"] > optimum or (claim["proved"] and cost != optimum):
        fault = "the claim is false"
    note = f"cost {cost:.10g} {result.get('no_bound', '')}{provers[-1] if provers and claim['proved'] else ''}"
    return Outcome(claim["lower_bound"], claim["proved"], seconds, note, fault)


def run_downward(entry: Entry, options: argparse.Namespace) -> Outcome:
    command = [sys.executable, options.downward.resolve(), *options.downward_options.split(), entry.domain.resolve(),
               entry.problem.resolve(), "--search", "astar(lmcut())"]
    started = time.monotonic()
    with tempfile.TemporaryDirectory() as folder, subprocess.Popen(
            command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
            start_new_session=True) as planner:
        try:
            log = planner.communicate(timeout=float(options.time_limit))[0]
        except subprocess.TimeoutExpired:
            os.killpg(planner.pid, signal.SIGKILL)
            log = planner.communicate()[0]
    bounds = re.findall(r"(?:\bf = |Plan cost: )(\d+)", log)
    return Outcome(max(map(int, bounds), default=0), "Solution found" in log, time.monotonic() - started)


def print_row(name: str, outcomes: list[Outcome], optima: list[float]) -> None:
    shares = [one.bound / optimum if optimum else 1 for one, optimum in zip(outcomes, optima)]
    print(f"| {name} | {sum(one.is_proved for one in outcomes)} of {len(outcomes)} | {statistics.mean(shares):.3f} | "
          f"{statistics.median(one.seconds for one in outcomes):.2f} |")


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--time-limit", default="10")
    parser.add_argument("--threads", default="2")
    parser.add_argument("--without", help="techniques to switch off")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    parser.add_argument("--downward", type=Path, help="the path of fast-downward.py")
    parser.add_argument("--downward-options", default="", help="for its driver, such as '--build release_no_lp'")
    options = parser.parse_args()
    tasks = read_tasks(options.corpus, options.match)
    if not tasks:
        sys.exit("no task with a known optimum matches")

    def measure(task: tuple[Entry, float]) -> list[Outcome]:
        entry, optimum = task
        outcomes = [run_loosen(entry, optimum, options)] + ([run_downward(entry, options)] if options.downward else [])
        print(f"{entry.name} {optimum:.10g}",
              *(f"| {one.bound:.10g} {'proved' if one.is_proved else 'open'} {one.seconds:.2f} s {one.note} {one.fault}"
                for one in outcomes), flush=True)
        return outcomes

    with ThreadPoolExecutor(options.jobs) as pool:
        rows = list(pool.map(measure, tasks))
    print("| | proved | bound / optimum | median seconds |\n|---|--:|--:|--:|")
    for name, outcomes in zip(("loosen", "Fast Downward"), zip(*rows)):
        print_row(name, list(outcomes), [optimum for _, optimum in tasks])
    return 1 if any(row[0].fault not in ("", "VAL cannot read the task") for row in rows) else 0


if __name__ == "__main__":
    sys.exit(main())
