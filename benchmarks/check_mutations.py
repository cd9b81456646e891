#!/usr/bin/env python3
"""Damage each plan of a corpus at random, and compare the verdicts of `loosen validate` and VAL.

Sequential plans lose a step or have two swapped. Timed plans lose a step, or have a start or a duration changed.
"""
import json
import random
import re
import sys
import tempfile
from pathlib import Path

from corpus import ALL_KINDS, Entry, argument_parser, read_corpus, run, val_accepts

TIMED_STEP = re.compile(r"^\s*([\d.]+):\s*(\([^)]*\))\s*\[([\d.]+)\]", re.MULTILINE)
TimedStep = tuple[float, str, float]


def timed_steps(entry: Entry) -> list[TimedStep]:
    text = entry.plan.read_text().split(";;;; Solution Found")[-1]
    return sorted((float(start), action, float(duration)) for start, action, duration in TIMED_STEP.findall(text))


def timed_text(steps: list[TimedStep]) -> str:
    return "".join(f"{start:.4f}: {action} [{duration:.4f}]\n" for start, action, duration in steps)


def damage_timed(steps: list[TimedStep], rng: random.Random) -> str:
    steps = list(steps)
    index = rng.randrange(len(steps))
    start, action, duration = steps[index]
    change = rng.choice([-1, 1]) * rng.choice([0.01, 0.5, 1, 2, 10])
    steps[index:index + 1] = rng.choice([
        [], [(max(0, start + change), action, duration)], [(start, action, max(0.01, duration + change))],
        [(max(0, start + change), action, duration)],
    ])
    return timed_text(steps)


def damage_sequence(actions: list[str], rng: random.Random) -> str:
    actions = list(actions)
    first = rng.randrange(len(actions))
    second = rng.choice([rng.randrange(len(actions)), min(first + 1, len(actions) - 1)])
    if rng.random() < 0.35 and len(actions) > 1:
        del actions[first]
    else:
        actions[first], actions[second] = actions[second], actions[first]
    return "\n".join(actions) + "\n"


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--kinds", default=",".join(ALL_KINDS))
    parser.add_argument("--tries", type=int, default=20, help="damaged copies of each plan")
    options = parser.parse_args()
    if not options.val:
        parser.error("this check needs --val")
    agreed = valid = differed = 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "damaged.plan")
        for entry in read_corpus(options.corpus, tuple(options.kinds.split(",")), options.match):
            rng = random.Random(entry.name)
            result = json.loads(run(options.loosen, "deorder", *entry.files(), "--format", "json").stdout)
            actions = [step["action"] for step in result["steps"]]
            for _ in range(options.tries):
                temporal = entry.kind == "temporal"
                path.write_text(damage_timed(timed_steps(entry), rng) if temporal else damage_sequence(actions, rng))
                ours = run(options.loosen, "validate", entry.domain, entry.problem, path)
                theirs = val_accepts(options.val, entry, path, 0.0001 if entry.planner == "lpg" else 0.001)
                if ours.returncode == (0 if theirs else 1):
                    agreed += 1
                    valid += theirs
                else:
                    differed += 1
                    print(f"{entry.name}: VAL says {theirs}, loosen says {ours.stdout}{ours.stderr}{path.read_text()}")
    print(f"{valid} of the agreed plans are valid\n{agreed} passed, {differed} failed")
    return 1 if differed or not agreed else 0


if __name__ == "__main__":
    sys.exit(main())
