#!/usr/bin/env python3
"""Write a folder of broken plans for repair.py. Each is known to have a repair.

`changed` makes them from a corpus's valid plans, whose distance from each is its `best_known`. `answers` takes the
invalid Blocksworld and Logistics plans of language models from a checkout of karthikv792/LLMs-Planning.
"""
import argparse
import json
import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from corpus import ALL_KINDS, ROOT, Entry, read_corpus, run
from published import write_rows

Row = dict[str, str]


@dataclass(frozen=True)
class Step:
    action: str
    start: float
    duration: float


def slipped(steps: list[Step], chance: random.Random) -> list[Step]:
    """Three steps are lost or misplaced."""
    for _ in range(min(3, len(steps) - 1)):
        step = steps.pop(chance.randrange(len(steps)))
        if chance.random() < 0.5:
            place = chance.randrange(len(steps))
            steps.insert(place, replace(step, start=steps[place].start))
    return steps


def misnamed(steps: list[Step], chance: random.Random) -> list[Step]:
    """One step names another object of the plan, and one names nothing of the task."""
    objects = sorted({word for step in steps for word in step.action[1:-1].split()[1:]})
    for name in ("no-such-name", *chance.sample(objects, min(1, len(objects)))):
        place = chance.randrange(len(steps))
        words = steps[place].action[1:-1].split()
        words[chance.randrange(min(1, len(words) - 1), len(words))] = name
        steps[place] = replace(steps[place], action=f"({' '.join(words)})")
    return steps


def hurried(steps: list[Step], chance: random.Random) -> list[Step]:
    """All times and durations are off by up to a tenth."""
    return [Step(step.action, step.start * chance.uniform(0.9, 1), step.duration * chance.uniform(0.9, 1.1))
            for step in steps]


CHANGES: dict[str, Callable[[list[Step], random.Random], list[Step]]] = {
    "slipped": slipped, "misnamed": misnamed, "hurried": hurried,
    "headless": lambda steps, _: steps[min(5, len(steps) // 2):],
    "cut": lambda steps, _: steps[:len(steps) * 3 // 4],
    "empty": lambda _, __: []}


def is_valid(loosen: str, *files: Path) -> bool:
    return run(loosen, "validate", *files).returncode == 0


def changed_plans(entry: Entry, options: argparse.Namespace) -> Iterator[Row]:
    result = json.loads(run(options.loosen, "deorder", *entry.files(), "--format", "json").stdout)
    steps = [Step(step["action"], step["start"], step["duration"]) for step in result["steps"]]
    if result["temporal"]:
        steps.sort(key=lambda step: step.start)
    for change in options.changes.split(","):
        if change == "hurried" and not result["temporal"]:
            continue
        name = f"{entry.name}/{change}"
        broken = CHANGES[change](list(steps), random.Random(f"{options.seed} {name}"))
        plan = options.folder / f"{name.replace('/', '-')}.plan"
        form = "{0.start:.4f}: {0.action} [{0.duration:.4f}]\n" if result["temporal"] else "{0.action}\n"
        plan.write_text("".join(map(form.format, broken)))
        surplus = Counter(step.action for step in broken)
        surplus.subtract(step.action for step in steps)
        distance = sum(abs(count) for count in surplus.values())
        if not is_valid(options.loosen, entry.domain, entry.problem, plan):
            yield {"name": name, "domain": str(entry.domain.resolve()), "problem": str(entry.problem.resolve()),
                   "plan": plan.name, "kind": entry.kind, "best_known": str(distance)}


def answers(options: argparse.Namespace) -> Iterator[Row]:
    root = options.source.resolve() / "llm_planning_analysis"
    for domain, tasks in (("blocksworld", "blocksworld/generated_basic"), ("logistics", "logistics/generated_basic"),
                          ("blocksworld_3", "blocksworld/generated_basic_3")):
        domain_file = root / "instances" / Path(tasks).parent / "generated_domain.pddl"
        for results in sorted((root / "results" / domain).glob("*/task_1_*.json")):
            for answer in json.loads(results.read_text())["instances"]:
                text = answer.get("extracted_llm_plan")
                if text is None:
                    continue
                name = f"{results.parent.name}/{results.stem}/{answer['instance_id']}/{domain}"
                problem = root / "instances" / tasks / f"instance-{answer['instance_id']}.pddl"
                plan = options.folder / f"{name.replace('/', '-')}.plan"
                plan.write_text(text if isinstance(text, str) else "\n".join(text))
                if not is_valid(options.loosen, domain_file, problem, plan):
                    yield {"name": name, "domain": str(domain_file), "problem": str(problem), "plan": plan.name,
                           "kind": "strips"}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("way", choices=("changed", "answers"))
    parser.add_argument("source", type=Path, help="the corpus, or the checkout")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--kinds", default=",".join(ALL_KINDS))
    parser.add_argument("--changes", default=",".join(CHANGES))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--loosen", default=str(ROOT / "build" / "loosen"))
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    if options.way == "answers":
        rows = list(answers(options))
    else:
        entries = read_corpus(options.source, tuple(options.kinds.split(",")))
        rows = [row for entry in entries for row in changed_plans(entry, options)]
    write_rows(options.folder / "manifest.csv", rows)
    print(f"{len(rows)} broken plans")
    return 0


if __name__ == "__main__":
    sys.exit(main())
