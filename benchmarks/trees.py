#!/usr/bin/env python3
"""Run the trees of a corpus in the real BehaviorTree.CPP 4, with noisy durations. Exits 1 if there is a fault.

It builds examples/behavior-tree against the library that is installed under --behaviortree. Each tree must succeed, in
an order that keeps the result's rules and, with --val, is valid by VAL. In a definite result without timers, a step
must also start within a few ticks of when it could.
"""
import json
import math
import random
import re
import sys
import tempfile
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from corpus import ALL_KINDS, ROOT, Entry, Result, argument_parser, read_corpus, run, val_accepts
from dispatch import COMMANDS, NOT_TEMPORAL
from executor import UNIT, Run, broken_rules, noisy_durations, val_accepts_run

# A tree is sped up to take about this many seconds. One with time windows needs more, or ticks would eat its slack.
SECONDS = 0.1
SECONDS_WITH_WINDOWS = 10
# A branch sees at the next tick what a later branch did, and an ordering between two starts adds one more.
MOST_IDLE_TICKS = 2
UNSUPPORTED = 3
# By attribute: what stands before a time, and the time.
MILLISECONDS = {"msec": r"^()(\d+)$", "if": r"(clock>=)(\d+)", "code": r"(due_\d+:=|clock:=)(\d+)"}


def build_runner(prefix: Path, folder: Path) -> Path:
    source = ROOT / "examples" / "behavior-tree"
    for command in (["-S", str(source), "-B", str(folder), f"-DCMAKE_PREFIX_PATH={prefix}"], ["--build", str(folder)]):
        if (outcome := run("cmake", *command)).returncode != 0:
            sys.exit(outcome.stdout + outcome.stderr)
    return folder / "run_tree"


def speed_up(tree: Path, durations: dict[int, int], speed: float) -> None:
    xml = ElementTree.parse(tree)
    for node in xml.iter():
        if node.tag == "PlanStep":
            node.set("duration", f"{durations[int(node.attrib['step'])] / UNIT / speed:.9f}")
        for name, text in node.attrib.items():
            if times := MILLISECONDS.get(name):
                node.set(name, re.sub(times, lambda time: f"{time[1]}{math.ceil(int(time[2]) / speed)}", text))
    xml.write(tree)


def read_events(text: str, speed: float, least_gap: int) -> tuple[Run, Run]:
    """The run in the plan's time, with each event after the one before, and the run in ticks."""
    in_time, in_ticks = Run(), Run()
    now = 0
    for line in text.splitlines():
        seconds, _, tick, event, step = line.split()[:5]
        now = max(now + least_gap, round(float(seconds) * speed * UNIT))
        for log, value in ((in_time, now), (in_ticks, int(tick))):
            (log.starts if event == "start" else log.ends)[int(step)] = value
    return in_time, in_ticks


def idle_steps(result: Result, in_ticks: Run) -> Iterator[str]:
    ready = dict.fromkeys(in_ticks.starts, 0)
    for one in result["orderings"]:
        source = in_ticks.starts if one.get("from") == "start" else in_ticks.ends
        ready[one["after"]] = max(ready[one["after"]], source[one["before"]])
    for step, tick in in_ticks.starts.items():
        if tick > ready[step] + MOST_IDLE_TICKS:
            yield f"step {step} waits {tick - ready[step]} ticks for nothing"


def try_tree(entry: Entry, method: str, runner: Path, options: Namespace) -> list[str] | None:
    """The faults, or None if loosen refuses to write a tree."""
    stored, tree = runner.with_name("result.json"), runner.with_name("tree.xml")
    command = [options.loosen, *COMMANDS[method].split(), *entry.files(), "--threads", "1", "-o"]
    run(*command, stored)
    if (made := run(*command, tree)).returncode != 0:
        print(f"no tree for {entry.name} {method}: {made.stderr.splitlines()[-1]}")
        return None if made.returncode == UNSUPPORTED else [made.stderr]
    result = json.loads(stored.read_text())
    rng = random.Random(entry.name)
    durations = noisy_durations(result, rng)
    has_windows = "timed_orderings" in result
    for room in result["delay"]["steps"] if has_windows else []:
        durations[room["id"]] = round(0.9 * durations[room["id"]])
    speed = result["metrics"]["makespan"] / (SECONDS_WITH_WINDOWS if has_windows else SECONDS)
    speed_up(tree, durations, speed)
    outcome = run("timeout", "300", runner, tree)
    log, in_ticks = read_events(outcome.stdout, speed, UNIT // 1000)
    if outcome.returncode != 0 or len(log.ends) != len(durations):
        return [f"exit code {outcome.returncode} after {len(log.ends)} steps {outcome.stderr}"]
    faults = list(broken_rules(result, log, with_gaps=False))
    if result.get("definite", True) and not has_windows:
        faults += idle_steps(result, in_ticks)
    run(*command, runner.with_name("result.plan"))
    is_judged = options.val and val_accepts(options.val, entry, runner.with_name("result.plan"), 0.0001)
    if is_judged and not val_accepts_run(options.val, entry, result, log, runner.parent, rng):
        faults.append("VAL rejects the run")
    return faults


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--behaviortree", type=Path, required=True, help="the prefix under which it is installed")
    parser.add_argument("--methods", default="prf,mld,blocks", help="of those that give the same result each time")
    options = parser.parse_args()
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        runner = build_runner(options.behaviortree.resolve(), Path(folder))
        for method in options.methods.split(","):
            for entry in read_corpus(options.corpus, ALL_KINDS, options.match):
                if entry.kind == "temporal" and method in NOT_TEMPORAL:
                    continue
                faults = try_tree(entry, method, runner, options)
                tally["refused" if faults is None else "failed" if faults else "passed"] += 1
                for fault in (faults or [])[:3]:
                    print(f"FAULT {entry.name} {method}: {fault}", flush=True)
    print(f"{tally['passed']} passed, {tally['refused']} refused, {tally['failed']} failed")
    return 1 if tally["failed"] or not tally["passed"] else 0


if __name__ == "__main__":
    sys.exit(main())
