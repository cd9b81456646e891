#!/usr/bin/env python3
"""Improve the reference plans of IPC 2023's learning track, and list those that beat the best known cost.

It takes a checkout of ipc2023-learning/benchmarks, whose 900 test tasks need 2.5 hours at 10 seconds each. The best
known cost is the track's own: the lower of the reference plan's and the planners'. The script exits 1 if a run fails or
VAL rejects a result.
"""
import argparse
import json
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from corpus import ROOT, Entry
from improve import measure, print_table


def read_tasks(checkout: Path) -> list[Entry]:
    of_plans, of_planners = (json.loads((checkout / "solutions" / name).read_text())
                             for name in ("upper_bounds.json", "upper_bounds_from_ipc_planners.json"))
    entries = []
    for problem, cost in of_plans.items():
        plan = checkout / "solutions" / Path(problem).with_suffix(".plan")
        if not (plan.exists() and (checkout / problem).exists()):
            print(f"{problem} or its plan is missing", file=sys.stderr)
            continue
        entries.append(Entry(problem.removesuffix(".pddl"), "strips", "organisers",
                             checkout / problem.split("/")[0] / "domain.pddl", checkout / problem, plan,
                             {"best_known": str(min(cost, of_planners.get(problem) or cost))}))
    return entries


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--loosen", default=str(ROOT / "build" / "loosen"))
    parser.add_argument("--val", help="the path of VAL's Validate")
    parser.add_argument("--match", default="", help="only tasks whose name holds this, such as /hard/")
    parser.add_argument("--draw", type=int, help="only so many of those, at random")
    parser.add_argument("--seed", type=int, default=0, help="of the draw")
    parser.add_argument("--time-limit", default="10")
    parser.add_argument("--threads", default="2")
    parser.add_argument("--without", help="techniques to switch off")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    parser.add_argument("--keep", type=Path, help="a folder for the plans that are new records")
    parser.set_defaults(minimize="cost")
    options = parser.parse_args()
    entries = [entry for entry in read_tasks(options.checkout) if options.match in entry.name]
    if options.draw:
        # By name, so that a missing task changes the draw as little as it can.
        entries.sort(key=lambda entry: random.Random(f"{options.seed} {entry.name}").random())
        entries = sorted(entries[:options.draw], key=lambda entry: entry.name)
    if not entries:
        sys.exit("no task matches")
    with ThreadPoolExecutor(options.jobs) as pool:
        measures = list(pool.map(lambda entry: measure(entry, options), entries))

    print_table(measures, compares_flex=False)
    records = [one for one in measures if one.value < one.reference and not one.fault]
    above = sum(one.value > one.reference for one in measures)
    print(f"\n{len(records)} new records of {len(measures)} tasks; {above} are above the best known cost")
    for one in records:
        print(f"{one.entry.name} {one.value:g} (was {one.reference:g})")
        if options.keep:
            path = options.keep / f"{one.entry.name}.plan"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("".join(f"{action}\n" for action in one.actions))
    return 1 if any(one.fault for one in measures) else 0


if __name__ == "__main__":
    sys.exit(main())
