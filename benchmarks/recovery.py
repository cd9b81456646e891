#!/usr/bin/env python3
"""Run the plans of a corpus through `loosen dispatch --recover`, with steps that fail. Exits 1 if there is a fault.

Steps take their planned time. One that fails has changed nothing, so with --val the steps that finished must be a
valid plan. In a temporal plan it fails at once, before another can use what its start gives. With --keep-starts it
fails at its end and keeps the effects of its start, which VAL cannot judge.
"""
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from argparse import Namespace
from dataclasses import dataclass, field
from pathlib import Path

from corpus import ALL_KINDS, Entry, Result, argument_parser, read_corpus, run, val_accepts
from executor import UNIT, Run, ticks, val_accepts_run


@dataclass
class Shift:
    entry: Entry
    has_succeeded: bool = False
    # Of each reply to a failure.
    seconds: list[float] = field(default_factory=list)
    finished: Run = field(default_factory=Run)
    fault: str = ""


def play(entry: Entry, result: Result, stored: Path, options: Namespace, rng: random.Random) -> Shift:
    """Adds the steps of repairs to the result."""
    shift = Shift(entry)
    planned = {step["id"]: ticks(step["duration"]) for step in result["steps"]}
    command = [options.loosen, "dispatch", entry.domain, entry.problem, stored, "--recover", "--quiet"]
    running: list[tuple[int, int, int]] = []
    failing: set[int] = set()
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1) as process:
        assert process.stdin and process.stdout
        now, asked = 0, None
        for line in process.stdout:
            if asked is not None:
                shift.seconds.append(time.monotonic() - asked)
            reply = json.loads(line)
            for step in reply.get("replanned", {}).get("added", []):
                result["steps"].append(step)
                planned[step["id"]] = ticks(step["duration"])
            for step in reply["start"]:
                if rng.random() < options.failures:
                    failing.add(step["id"])
                is_cut_short = step["id"] in failing and result["temporal"] and not options.keep_starts
                running.append((now if is_cut_short else now + planned[step["id"]], step["id"], now))
            if reply["done"] or "error" in reply:
                shift.fault = reply.get("error", "")
                break
            cancelled = set(reply.get("cancel", []))
            failing |= cancelled
            running = sorted((now if step in cancelled else end, step, start) for end, step, start in running)
            now = min([end for end, _, _ in running[:1]] + ([] if reply["wake"] is None else [ticks(reply["wake"])]))
            finished, failed = [], []
            while running and running[0][0] == now:
                _, step, start = running.pop(0)
                if step in failing:
                    failed.append(step)
                else:
                    finished.append(step)
                    shift.finished.starts[step], shift.finished.ends[step] = start, now
            asked = time.monotonic() if failed else None
            news = {"time": now / UNIT, "finished": finished, "failed" if options.keep_starts else "undone": failed}
            print(json.dumps(news), file=process.stdin)
    shift.has_succeeded = process.returncode == 0
    if process.returncode not in (0, 1):
        shift.fault = f"exit code {process.returncode}"
    return shift


def shifts_of(entry: Entry, options: Namespace, folder: Path) -> list[Shift]:
    stored, timed = folder / "result.json", folder / "result.plan"
    run(options.loosen, *options.command.split(), *entry.files(), "-o", stored, "-o", timed)
    # VAL cannot read every task.
    is_judged = options.val and not options.keep_starts and val_accepts(options.val, entry, timed, 0.0001)
    shifts = []
    for number in range(options.runs):
        rng = random.Random(f"{entry.name} {number}")
        result: Result = json.loads(stored.read_text())
        shift = play(entry, result, stored, options, rng)
        if is_judged and shift.has_succeeded:
            if not val_accepts_run(options.val, entry, result, shift.finished, folder, rng):
                shift.fault = "VAL rejects the steps that finished"
        if shift.fault or not shift.has_succeeded:
            print(f"{'FAULT' if shift.fault else 'not reached:'} {entry.name} run {number} {shift.fault}", flush=True)
        shifts.append(shift)
    return shifts


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--kinds", default=",".join(ALL_KINDS))
    parser.add_argument("--command", default="deorder", help="what makes the result")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--failures", type=float, default=0.05)
    parser.add_argument("--keep-starts", action="store_true")
    options = parser.parse_args()
    shifts = []
    for entry in read_corpus(options.corpus, tuple(options.kinds.split(",")), options.match):
        with tempfile.TemporaryDirectory() as folder:
            shifts += shifts_of(entry, options, Path(folder))
    print("| plans | runs | succeed | repairs | median ms | 95% ms | most ms |\n|---|--:|--:|--:|--:|--:|--:|")
    for kind in sorted({shift.entry.kind for shift in shifts}):
        own = [shift for shift in shifts if shift.entry.kind == kind]
        times = sorted(1000 * seconds for shift in own for seconds in shift.seconds) or [0]
        print(f"| {kind} | {len(own)} | {sum(shift.has_succeeded for shift in own)} | {len(times)} "
              f"| {statistics.median(times):.1f} | {times[len(times) * 95 // 100]:.1f} | {times[-1]:.0f} |")
    return 1 if any(shift.fault for shift in shifts) else 0


if __name__ == "__main__":
    sys.exit(main())
