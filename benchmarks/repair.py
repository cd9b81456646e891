#!/usr/bin/env python3
"""Measure repair on a folder of broken plans, by the kind of change, which ends each plan's name.

A ratio is of the distance + 1 to `best_known` + 1. The distance is counted again here. The script exits 1 if a run
fails otherwise than by finding no plan, VAL rejects a result, or a bound is above `best_known`.
"""
import argparse
import json
import re
import statistics
import sys
import tempfile
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from corpus import ALL_KINDS, Entry, Result, argument_parser, read_corpus, run, val_accepts


@dataclass
class Measure:
    entry: Entry
    seconds: float
    distance: int | None = None
    is_proved: bool = False
    fault: str = ""

    def ratio(self) -> float | None:
        best = self.entry.value("best_known")
        return None if best is None or self.distance is None else (self.distance + 1) / (best + 1)


def distance_of(entry: Entry, result: Result) -> int:
    lines = [line.partition(";")[0].replace(",", " ") for line in entry.plan.read_text().lower().splitlines()]
    steps = Counter(" ".join(call.split()) for line in lines for call in re.findall(r"\(([^()]*)\)", line))
    steps.subtract(step["action"][1:-1] for step in result["steps"])
    return sum(abs(surplus) for surplus in steps.values())


def fault_in(entry: Entry, result: Result, plan: Path, val: str | None) -> str:
    if distance_of(entry, result) != result["metrics"]["distance"]:
        return "another distance"
    best = entry.value("best_known")
    if best is not None and result["optimality"]["lower_bound"] > best:
        return "a bound above best_known"
    tolerance = result["epsilon"] if result["epsilon"] <= 0.001 else None
    return "VAL rejects it" if val and not val_accepts(val, entry, plan, tolerance) else ""


def measure(entry: Entry, options: argparse.Namespace) -> Measure:
    limits = ["--threads", options.threads, "--time-limit", options.time_limit, "--seed", options.seed]
    if options.without:
        limits += ["--without", options.without]
    with tempfile.TemporaryDirectory() as folder:
        stored, plan = Path(folder, "result.json"), Path(folder, "result.plan")
        started = time.monotonic()
        outcome = run(options.loosen, "repair", *entry.files(), *limits, "-o", stored, "-o", plan)
        found = Measure(entry, time.monotonic() - started)
        if outcome.returncode == 0:
            result: Result = json.loads(stored.read_text())
            found.distance, found.is_proved = result["metrics"]["distance"], result["optimality"]["proved"]
            found.fault = fault_in(entry, result, plan, options.val)
        elif "no plan was found" not in outcome.stderr:
            found.fault = outcome.stderr.rpartition("loosen: ")[2].strip()
    if options.each:
        print(f"{entry.name}: {found.distance}{'*' if found.is_proved else ''}, best known "
              f"{entry.values.get('best_known')}, {found.seconds:.2f} s {found.fault}", flush=True)
    return found


def row_of(name: str, measures: list[Measure]) -> str:
    ratios = [ratio for one in measures if (ratio := one.ratio()) is not None]
    mean = f"{statistics.geometric_mean(ratios):.3f}" if ratios else ""
    return (f"| {name} | {len(measures)} | {sum(one.distance is not None for one in measures)} | {mean} "
            f"| {sum(one.is_proved for one in measures)} | {statistics.median(one.seconds for one in measures):.3f} |")


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--time-limit", default="10")
    parser.add_argument("--threads", default="2")
    parser.add_argument("--seed", default="0")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    parser.add_argument("--without", help="techniques to switch off")
    parser.add_argument("--each", action="store_true", help="print a line for each plan")
    options = parser.parse_args()
    entries = read_corpus(options.corpus, ALL_KINDS, options.match)
    with ThreadPoolExecutor(options.jobs) as pool:
        measures = list(pool.map(lambda entry: measure(entry, options), entries))

    groups: dict[str, list[Measure]] = defaultdict(list)
    for one in measures:
        groups[f"{one.entry.kind}, {one.entry.name.rpartition('/')[2]}"].append(one)
    print("| plans | number | mended | ratio | proved | median seconds |\n|---|--:|--:|--:|--:|--:|")
    for name, group in [*sorted(groups.items()), ("all", measures)]:
        print(row_of(name, group))
    for one in measures:
        if one.fault or one.distance is None:
            print(f"{'FAULT' if one.fault else 'not mended:'} {one.entry.name} {one.fault}")
    return 1 if any(one.fault for one in measures) else 0


if __name__ == "__main__":
    sys.exit(main())
