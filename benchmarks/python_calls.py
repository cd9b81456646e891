#!/usr/bin/env python3
"""Time calls of the Python package beside the command, started from Python, on the same plans.

Each figure is the median of several runs that take turns. Ratios are geometric means of the call's time over the
command's.
"""
import statistics
import subprocess
import time
import warnings
from collections.abc import Callable

from corpus import CLASSICAL, argument_parser, read_corpus

import loosen

Case = tuple[str, Callable[[list[str]], object], list[str]]


def as_objects(result: loosen.Result) -> object:
    return result.makespan, result.steps, result.orderings


CASES: list[Case] = [
    ("validate", lambda files: loosen.validate(files[0], files[1], files[2]), ["validate"]),
    ("deorder, to_plan", lambda files: loosen.deorder(files[0], files[1], files[2]).to_plan(), ["deorder"]),
    ("deorder, to_json", lambda files: loosen.deorder(files[0], files[1], files[2]).to_json(),
     ["deorder", "--format=json"]),
    ("deorder, steps and orderings", lambda files: as_objects(loosen.deorder(files[0], files[1], files[2])),
     ["deorder", "--format=json"]),
    ("reorder for 0.1 s, to_json", lambda files: loosen.reorder(files[0], files[1], files[2], time_limit=0.1).to_json(),
     ["reorder", "--format=json", "--time-limit=0.1"]),
]


def seconds_for(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--runs", type=int, default=11)
    options = parser.parse_args()
    warnings.simplefilter("ignore", loosen.InputWarning)
    entries = read_corpus(options.corpus, (*CLASSICAL, "numeric", "temporal"), options.match)
    print("| call | plans | call, median | command, median | ratio | worst ratio |\n" + "|---" * 6 + "|")
    for name, call, words in CASES:
        pairs = []
        for entry in entries:
            command = [options.loosen, *words, "--quiet", *entry.files()]
            if subprocess.run(command, capture_output=True).returncode != 0:
                continue
            turns = [(seconds_for(lambda: call(entry.files())),
                      seconds_for(lambda: subprocess.run(command, stdout=subprocess.PIPE, check=True)))
                     for _ in range(options.runs)]
            pairs.append((statistics.median(t[0] for t in turns), statistics.median(t[1] for t in turns), entry.name))
        worst = max(pairs, key=lambda pair: pair[0] / pair[1])
        print(f"| {name} | {len(pairs)} | {1000 * statistics.median(p[0] for p in pairs):.2f} ms "
              f"| {1000 * statistics.median(p[1] for p in pairs):.2f} ms "
              f"| {statistics.geometric_mean(p[0] / p[1] for p in pairs):.2f} "
              f"| {worst[0] / worst[1]:.2f} ({worst[2]}) |", flush=True)


if __name__ == "__main__":
    main()
