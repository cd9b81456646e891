#!/usr/bin/env python3
"""Measure what each technique of a search earns, by switching it off.

The search runs once on every plan with all its techniques. Then it runs without each, on the plans on which that one
had a turn. A ratio is the value without the technique over that with it, as a geometric mean over
those plans, so one above 1 is a gain. The row "(another seed)" has all techniques, and shows the noise.
"""
import argparse
import json
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from corpus import ALL_KINDS, Entry, argument_parser, is_proved, read_corpus, run, value_of

NEVER_OFF = {"propagation", "grounding"}


@dataclass
class Run:
    value: float
    is_proved: bool
    seconds: float
    techniques: set[str]


def search(entry: Entry, options: argparse.Namespace, *more: str) -> Run | None:
    command = options.command.split()
    started = time.monotonic()
    outcome = run(options.loosen, *command, *entry.files(), *more, "--stats", "--format", "json")
    seconds = time.monotonic() - started
    if outcome.returncode != 0:
        print(f"{entry.name}: {outcome.stderr}", file=sys.stderr)
        return None
    result = json.loads(outcome.stdout)
    return Run(value_of(result, command), is_proved(result), seconds, {one["technique"] for one in result["stats"]})


def print_row(label: str, pairs: list[tuple[Run, Run]]) -> None:
    ratios = [other.value / whole.value for whole, other in pairs if min(whole.value, other.value) > 0] or [1]
    proofs = [sum(run.is_proved for run in runs) for runs in zip(*pairs)]
    slowdown = statistics.geometric_mean(other.seconds / whole.seconds for whole, other in pairs)
    print(f"| {label} | {len(pairs)} | {proofs[0]} → {proofs[1]} | {statistics.geometric_mean(ratios):.3f} | "
          f"{max(ratios):.2f} | {slowdown:.2f} |", flush=True)


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--command", required=True, help="such as 'reorder --time-limit 2 --threads 1'")
    parser.add_argument("--kinds", default=",".join(ALL_KINDS))
    parser.add_argument("--only", help="these techniques on every plan, such as those that have no turns of their own; "
                                       "join some with + to switch them off together")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    options = parser.parse_args()
    entries = read_corpus(options.corpus, tuple(options.kinds.split(",")), options.match)
    with ThreadPoolExecutor(options.jobs) as pool:
        runs = list(pool.map(lambda entry: search(entry, options), entries))
        print(f"{len(entries)} plans, {sum(bool(one and one.is_proved) for one in runs)} proved\n")
        whole = [(entry, one) for entry, one in zip(entries, runs) if one]

        def compare(label: str, chosen: list[tuple[Entry, Run]], *more: str) -> None:
            others = pool.map(lambda pair: search(pair[0], options, *more), chosen)
            print_row(label, [(one, other) for (_, one), other in zip(chosen, others) if other])

        print("| without | plans | proved | ratio | highest ratio | time ratio |\n|---|--:|--:|--:|--:|--:|")
        compare("(another seed)", whole, "--seed", "1")
        used = sorted({name for _, one in whole for name in one.techniques} - NEVER_OFF)
        for name in options.only.split(",") if options.only else used:
            chosen = [(entry, one) for entry, one in whole if options.only or name in one.techniques]
            compare(name, chosen, "--without", name.replace("+", ","))
    return 0


if __name__ == "__main__":
    sys.exit(main())
