#!/usr/bin/env python3
"""Time the whole `loosen deorder` process beside VAL's validation, and beside peers, on the classical plans.

Each figure is the median of several runs that take turns. Ratios are geometric means of loosen's time over the
other's, on the plans that the other finished.
"""
import os
import shlex
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time

from corpus import CLASSICAL, argument_parser, read_corpus


def seconds_for(command: list[str], limit: float, folder: str) -> float | None:
    """None if the command fails or passes the limit."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=folder,
                          start_new_session=limit > 0) as process:
        # wait(timeout) polls, which would blur runs of a millisecond.
        timer = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL)) if limit > 0 else None
        if timer:
            timer.start()
        code = process.wait()
        elapsed = time.perf_counter() - started
        if timer:
            timer.cancel()
    return elapsed if code == 0 else None


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--runs", type=int, default=11)
    parser.add_argument("--peer", nargs=3, action="append", default=[], metavar=("NAME", "METHOD", "COMMAND"),
                        help="compare `deorder --method METHOD` with COMMAND, run once in a scratch folder; "
                             "{domain}, {problem} and {plan} stand for the files")
    parser.add_argument("--peer-limit", type=float, default=20, help="seconds for one run of a peer")
    parser.add_argument("--kinds", default=",".join(CLASSICAL))
    options = parser.parse_args()
    rivals = [(name, method, shlex.split(command), 1, options.peer_limit) for name, method, command in options.peer]
    if options.val:
        rivals.insert(0, ("VAL", "prf", [os.path.abspath(options.val), "{domain}", "{problem}", "{plan}"],
                          options.runs, 0))
    entries = read_corpus(options.corpus.resolve(), tuple(options.kinds.split(",")), options.match)
    print("| other | method | plans | loosen, median | other, median | ratio | worst ratio |\n" + "|---" * 7 + "|")
    for name, method, template, runs, limit in rivals:
        pairs = []
        for entry in entries:
            ours = [os.path.abspath(options.loosen), "deorder", "--method", method, *entry.files()]
            theirs = [word.format(domain=entry.domain, problem=entry.problem, plan=entry.plan) for word in template]
            with tempfile.TemporaryDirectory() as folder:
                turns = [(seconds_for(ours, 0, folder), seconds_for(theirs, limit, folder)) for _ in range(runs)]
            if any(mine is None for mine, _ in turns):
                sys.exit(f"loosen failed on {entry.name}")
            if done := [(mine, other) for mine, other in turns if mine is not None and other is not None]:
                pairs.append((statistics.median(t[0] for t in done), statistics.median(t[1] for t in done), entry.name))
        if not pairs:
            sys.exit(f"{name} finished no plan")
        worst = max(pairs, key=lambda pair: pair[0] / pair[1])
        print(f"| {name} | {method} | {len(pairs)} | {1000 * statistics.median(p[0] for p in pairs):.2f} ms "
              f"| {1000 * statistics.median(p[1] for p in pairs):.2f} ms "
              f"| {statistics.geometric_mean(p[0] / p[1] for p in pairs):.3g} "
              f"| {worst[0] / worst[1]:.3g} ({worst[2]}) |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
