#!/usr/bin/env python3
"""Give loosen every domain of some PDDL collections, with its first problem and an empty plan.

Lists the pairs that neither parse nor get a message that names an unsupported feature.
"""
import argparse
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from corpus import ROOT, run


def natural(path: Path) -> list[str]:
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", path.name)]


def domain_for(problem: Path) -> Path | None:
    here, above, stem = problem.parent, problem.parent.parent, problem.stem
    candidates = [
        here / f"{stem}-domain.pddl", here / f"{stem[:3]}-domain.pddl", here / f"domain_{stem}.pddl",
        here / f"domain-{stem}.pddl", here / "domain.pddl",
        above / "domains" / problem.name.replace("instance", "domain"), above / "domain.pddl",
    ]
    return next((path for path in candidates if path.exists()), None)


def tasks(collection: Path, every_problem: bool) -> Iterator[tuple[Path, Path]]:
    seen = set()
    for folder in sorted({path.parent for path in collection.rglob("*.pddl")}):
        for problem in sorted(folder.glob("*.pddl"), key=natural):
            domain = None if "domain" in problem.name else domain_for(problem)
            if domain and (every_problem or domain not in seen):
                seen.add(domain)
                yield domain, problem


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("collections", nargs="+", type=Path)
    parser.add_argument("--loosen", default=str(ROOT / "build" / "loosen"))
    parser.add_argument("--every-problem", action="store_true")
    options = parser.parse_args()
    outcomes: Counter[str] = Counter()
    for collection in options.collections:
        for domain, problem in tasks(collection, options.every_problem):
            outcome = run(options.loosen, "validate", domain, problem, "/dev/null")
            if outcome.returncode in (0, 1):
                outcomes["parsed"] += 1
            elif outcome.returncode == 3:
                outcomes["refused: " + outcome.stderr.splitlines()[0].split("not supported: ")[-1]] += 1
            else:
                outcomes["failed"] += 1
                print(f"{problem}: exit {outcome.returncode}\n{outcome.stderr}")
    for outcome_name, count in outcomes.most_common():
        print(count, outcome_name)
    return 1 if outcomes["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
