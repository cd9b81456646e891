#!/usr/bin/env python3
"""Compare deorder and reorder with the temporal planners' own schedules.

Each plan is also run serially, in start order. Where that is valid, reorder must bring it back to the planner's
makespan, epsilons aside; the script exits 1 if it does not.
"""
import json
import statistics
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from check_mutations import timed_steps
from corpus import Entry, argument_parser, read_corpus, run


def makespan(loosen: str, command: str, entry: Entry, plan: Path) -> float | None:
    outcome = run(loosen, command, entry.domain, entry.problem, plan, "--format", "json")
    if outcome.returncode > 1:
        sys.exit(outcome.stderr)
    return float(json.loads(outcome.stdout)["metrics"]["makespan"]) if outcome.returncode == 0 else None


def main() -> int:
    options = argument_parser(__doc__).parse_args()
    ratios: dict[tuple[str, str], list[float]] = defaultdict(list)
    serial_plans = recovered = 0
    with tempfile.TemporaryDirectory() as folder:
        serial = Path(folder, "serial.plan")
        for entry in read_corpus(options.corpus, ("temporal",), options.match):
            planned = entry.value("planner_makespan") or 0
            steps = timed_steps(entry)
            serial.write_text("".join(action + "\n" for _, action, _ in steps))
            found = {name: makespan(options.loosen, name, entry, entry.plan) for name in ("deorder", "reorder")}
            for command, value in found.items():
                ratios[entry.planner, command].append((value or float("nan")) / planned)
            from_serial = makespan(options.loosen, "reorder", entry, serial)
            serial_plans += from_serial is not None
            recovered += from_serial is not None and from_serial <= planned + 0.002 * len(steps)
            print(entry.name, entry.planner, planned, *found.values(), from_serial, flush=True)
    print("| planner | command | plans | shorter by over 0.1% | ratio to the planner | best |\n" + "|---" * 6 + "|")
    for (planner, command), values in sorted(ratios.items()):
        print(f"| {planner} | {command} | {len(values)} | {sum(value < 0.999 for value in values)} "
              f"| {statistics.geometric_mean(values):.3f} | {min(values):.3f} |")
    print(f"{recovered} of {serial_plans} valid serial plans are back at the planner's makespan or below")
    return 0 if recovered == serial_plans else 1


if __name__ == "__main__":
    sys.exit(main())
