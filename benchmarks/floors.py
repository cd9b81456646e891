#!/usr/bin/env python3
"""Check that the searches are as good as floors.csv says. Exits 1 if one has fallen back.

Each row is a search on a real plan, on one thread and with a limit on its work and not its time. So a build always
gives the same figures. A change to a search moves them a little either way, and passes if, for each search:

- its values and its lower bounds are within a tolerance of the floors, as geometric means;
- it has lost at most one proof.

Besides, a technique that the column 'earners' names for several plans must still find or prove something on one. A
portfolio would hide its loss.
"""
import argparse
import csv
import functools
import json
import statistics
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from corpus import ALL_KINDS, ROOT, Entry, Result, is_proved, read_corpus, read_rows, run, value_of

FLOORS = Path(__file__).with_name("floors.csv")
TOLERANCE = 1.02
# Another seed moves its values by up to 5%.
TOLERANCE_OF_IMPROVE = 1.07
# Far beyond any run, so that no share of it ends a stage.
SECONDS = "100000"
Row = dict[str, str]


@functools.cache
def entries_of(folder: Path) -> dict[str, Entry]:
    return {entry.name: entry for entry in read_corpus(folder, ALL_KINDS)}


def search(row: Row, options: argparse.Namespace) -> Result:
    entry = entries_of(options.plans / row["folder"])[row["name"]]
    without = ["--without", options.without] if options.without else []
    outcome = run(options.loosen, *row["search"].split(), *entry.files(), "--work-limit", row["work"], *without,
                  "--time-limit", SECONDS, "--threads", "1", "--seed", options.seed, "--stats", "--format", "json")
    if outcome.returncode != 0:
        sys.exit(f"{row['search']} on {row['name']}: {outcome.stderr}")
    result: Result = json.loads(outcome.stdout)
    return result


def earnings(result: Result) -> Counter[str]:
    return Counter({one["technique"]: one["gains"] + one["bounds"] + one["proofs"] for one in result["stats"]})


def measured(row: Row, result: Result) -> Row:
    optimality = result.get("optimality", {})
    return row | {"value": f"{value_of(result, row['search'].split()):.10g}",
                  "bound": f"{optimality.get('lower_bound', 0):.10g}",
                  "proved": str(int(is_proved(result))),
                  "earners": " ".join(sorted(+earnings(result)))}


def mean_ratio(column: str, tops: list[Row], bottoms: list[Row]) -> float:
    """Each figure is raised by 1, since it may be 0."""
    return statistics.geometric_mean((float(top[column]) + 1) / (float(bottom[column]) + 1)
                                     for top, bottom in zip(tops, bottoms))


def faults_of(floors: list[Row], found: list[Row]) -> Iterator[str]:
    by_search: dict[str, list[int]] = defaultdict(list)
    for index, row in enumerate(floors):
        by_search[f"{row['search']}, {row['kind']}"].append(index)
    for name, indices in by_search.items():
        old, new = [floors[index] for index in indices], [found[index] for index in indices]
        value, bound = mean_ratio("value", new, old), mean_ratio("bound", new, old)
        print(f"{name}: {len(new)} plans, {sum(int(row['proved']) for row in new)} proved, "
              f"values {value:.3f} and bounds {bound:.3f} of the floors")
        if value > (TOLERANCE_OF_IMPROVE if name.startswith(("improve", "repair")) else TOLERANCE):
            yield f"{name}: the values have risen"
        if bound < 1 / TOLERANCE:
            yield f"{name}: the lower bounds have fallen"
        lost = [after["name"] for before, after in zip(old, new) if after["proved"] < before["proved"]]
        if len(lost) > 1:
            yield f"{name}: {', '.join(lost)} are no longer proved"

    def earners(rows: list[Row]) -> Counter[str]:
        return Counter(name for row in rows for name in row["earners"].split())

    for technique, plans in sorted(earners(floors).items()):
        if plans > 1 and technique not in earners(found):
            yield f"{technique} no longer finds or proves anything"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("plans", type=Path, help="the folder that holds those of the column 'folder'")
    parser.add_argument("--loosen", default=str(ROOT / "build" / "loosen"))
    parser.add_argument("--jobs", type=int, default=2, help="runs at once")
    use = parser.add_mutually_exclusive_group()
    use.add_argument("--without", help="techniques to switch off, to see that the floors notice")
    use.add_argument("--seed", default="0", help="another one shows how far chance moves the figures")
    use.add_argument("--update", action="store_true", help="write the new figures as the floors")
    options = parser.parse_args()
    floors = read_rows(FLOORS)
    with ThreadPoolExecutor(options.jobs) as pool:
        found = list(pool.map(lambda row: measured(row, search(row, options)), floors))
    if options.update:
        with FLOORS.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(found[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(found)
        return 0
    faults = list(faults_of(floors, found))
    for fault in faults:
        print(f"FAULT {fault}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
