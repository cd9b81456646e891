#!/usr/bin/env python3
"""Execute the results of a corpus through `loosen dispatch`, with noisy durations. Exits 1 if there is a fault.

Each run must keep the result's own rules, and with --val be valid by VAL. With the planned durations, it must take no
longer than the result's makespan, and a definite result exactly that. A table gives the time saved.
"""
import json
import random
import statistics
import sys
import tempfile
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from corpus import ALL_KINDS, Entry, argument_parser, read_corpus, run, val_accepts
from executor import broken_rules, execute, noisy_durations, planned_durations, ticks, val_accepts_run

COMMANDS = {
    **{name: f"deorder --method {name}" for name in ("prf", "vpc", "kk", "mld", "blocks")},
    "deorder-makespan": "deorder --minimize makespan",
    "deorder-orderings": "deorder --minimize orderings",
    "reorder": "reorder",
    "reorder-orderings": "reorder --minimize orderings",
    "schedule": "schedule",
    "improve": "improve",
    "improve-cost": "improve --minimize cost",
    "improve-orderings": "improve --minimize orderings",
}
NOT_TEMPORAL = {"vpc", "kk", "blocks", "deorder-makespan", "schedule"}


@dataclass
class Trial:
    """One plan and method. A ratio is the makespan over the sum of the same durations."""
    is_temporal: bool
    is_safe: bool = False
    planned_ratio: float = 1
    ratios: list[float] = field(default_factory=list)
    is_judged: bool = False
    faults: list[str] = field(default_factory=list)


def try_method(entry: Entry, method: str, options: Namespace, folder: Path) -> Trial:
    trial = Trial(entry.kind == "temporal")
    stored = folder / "result.json"
    made = run(options.loosen, *COMMANDS[method].split(), *entry.files(), "-o", stored,
               "--time-limit", options.time_limit, "--threads", "1")
    if made.returncode != 0:
        raise RuntimeError(made.stderr)
    result = json.loads(stored.read_text())
    command = [options.loosen, "dispatch", str(entry.domain), str(entry.problem), str(stored), "--quiet"]
    trial.is_safe = result["delay"]["safe"]
    makespan = ticks(result["metrics"]["makespan"])
    planned = execute(command, planned_durations(result)).makespan()
    if planned > makespan or (result.get("definite", True) and planned != makespan):
        trial.faults.append(f"with the planned durations it takes {planned}, not {makespan}")
    trial.planned_ratio = planned / ticks(result["metrics"]["sequential_makespan"])

    # VAL cannot read every task.
    run(options.loosen, "deorder", *entry.files(), "-o", folder / "prf.plan")
    trial.is_judged = bool(options.val) and val_accepts(options.val, entry, folder / "prf.plan", 0.0001)
    for number in range(options.runs):
        rng = random.Random(f"{entry.name} {number}")
        durations = noisy_durations(result, rng)
        log = execute(command, durations)
        trial.ratios.append(log.makespan() / sum(durations.values()))
        trial.faults += broken_rules(result, log)
        if trial.is_judged and not val_accepts_run(options.val, entry, result, log, folder, rng):
            trial.faults.append(f"VAL rejects run {number}")
    return trial


def try_safely(entry: Entry, method: str, options: Namespace) -> Trial:
    with tempfile.TemporaryDirectory() as folder:
        try:
            trial = try_method(entry, method, options, Path(folder))
        except RuntimeError as error:
            trial = Trial(entry.kind == "temporal", faults=[str(error)])
    for fault in trial.faults:
        print(f"FAULT {entry.name} {method}: {fault}", flush=True)
    return trial


def print_row(method: str, kind: str, trials: list[Trial]) -> None:
    ratios = [ratio for trial in trials for ratio in trial.ratios]
    if ratios:
        planned = statistics.geometric_mean(trial.planned_ratio for trial in trials)
        print(f"| {method} | {kind} | {len(trials)} | {sum(trial.is_safe for trial in trials)} | {planned:.3f} "
              f"| {statistics.geometric_mean(ratios):.3f} |", flush=True)


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--methods", default=",".join(COMMANDS))
    parser.add_argument("--kinds", default=",".join(ALL_KINDS))
    parser.add_argument("--runs", type=int, default=5, help="noisy runs of each result")
    parser.add_argument("--time-limit", default="0.3", help="for each search")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    entries = read_corpus(options.corpus, tuple(options.kinds.split(",")), options.match)
    print("| method | kind | plans | safe | planned / in sequence | noisy / in sequence |\n" + "|---" * 6 + "|")
    everything: list[Trial] = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for method in options.methods.split(","):
            suited = [entry for entry in entries if entry.kind != "temporal" or method not in NOT_TEMPORAL]
            trials = list(pool.map(lambda entry: try_safely(entry, method, options), suited))
            print_row(method, "classical", [trial for trial in trials if not trial.is_temporal])
            print_row(method, "temporal", [trial for trial in trials if trial.is_temporal])
            everything += trials
    failed = sum(bool(trial.faults) for trial in everything)
    print(f"{sum(len(trial.ratios) for trial in everything)} noisy runs, "
          f"{sum(len(trial.ratios) for trial in everything if trial.is_judged)} judged by VAL; {failed} results failed")
    return 1 if failed or not everything else 0


if __name__ == "__main__":
    sys.exit(main())
