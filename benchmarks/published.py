#!/usr/bin/env python3
"""Set loosen's reorderings beside the published ones of sabah0312/IPC-Solutions.

That collection has LAMA's plans for IPC tasks, and for many of them the result of minimum reordering by MaxSAT (MR:
Muise, Beck and McIlraith 2016) and of minimum reinstantiated reordering (MRR: Waters et al. 2020), at 30 minutes each.
"""
import argparse
import csv
import os
import random
import re
import statistics
import sys
from collections import defaultdict
from pathlib import Path

from corpus import ROOT, read_rows, run as run_command

FIRST_PLAN = "sas_plan.1.lama"
SOLVERS = {"mr": "MR_OPSB", "mrr": "MRR_OPSB"}
RESULT_FILE = "mrr-results.csv"
MEBIBYTE = 1 << 20
Row = dict[str, str]


def published_result(path: Path, prefix: str) -> Row:
    """Empty values if the run has no result. Its `pop_size` is the number of ordered pairs."""
    pairs = proved = seconds = ""
    if path.exists():
        with path.open(newline="") as file:
            [run] = csv.DictReader(file, skipinitialspace=True)
        # Some runs have a verdict but no order, and some a negative time.
        if run["maxsat_result"] in ("OPTIMAL", "SATISFIABLE") and int(run["pop_size"]) >= 0:
            pairs, proved = run["pop_size"], str(int(run["maxsat_result"] == "OPTIMAL"))
            milliseconds = [int(run[stage]) for stage in ("enc_time", "prepro_time", "maxsat_time")]
            seconds = f"{sum(milliseconds) / 1000:.1f}" if min(milliseconds) >= 0 else ""
    return {f"{prefix}_pairs": pairs, f"{prefix}_proved": proved, f"{prefix}_seconds": seconds}


def task_files(checkout: Path, contest: str, domain: str, instance: str) -> dict[str, Path] | None:
    """None if the collection lacks one of them."""
    task = checkout / "IPC" / contest / domain
    own_domain = task / "domains" / (instance.replace("instance", "domain") + ".pddl")
    files = {"domain": own_domain if own_domain.exists() else task / "domain.pddl",
             "problem": task / "instances" / f"{instance}.pddl",
             "plan": checkout / "lama_solution" / contest / domain / instance / FIRST_PLAN}
    return files if all(path.exists() for path in files.values()) else None


def optimal_cost(plan: Path, files: dict[str, Path], loosen: str) -> str:
    """Empty unless the plan solves this task. From 2008 on, most are for the optimal track's task of the same name."""
    if not plan.exists() or run_command(loosen, "validate", files["domain"], files["problem"], plan).returncode != 0:
        return ""
    return "".join(re.findall(r"; cost = (\d+)", plan.read_text()))


def write_rows(path: Path, rows: list[Row]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def make_manifest(checkout: Path, folder: Path, per_domain: int, seed: int, size_limit: float,
                  validator: str | None) -> None:
    """Takes first plans on which MR was run, whatever came of that. With a validator, only those with an optimum."""
    by_domain: dict[str, list[tuple[Row, Row]]] = defaultdict(list)
    runs = sorted((checkout / SOLVERS["mr"]).glob(f"*/*/instances/*/{FIRST_PLAN}/{RESULT_FILE}"))
    for path in runs:
        run = path.relative_to(checkout / SOLVERS["mr"])
        contest, domain, _, instance = run.parts[:4]
        files = task_files(checkout, contest, domain, instance)
        if files and all(file.stat().st_size < size_limit * MEBIBYTE for file in files.values()):
            name = {"name": f"{contest}-{domain}/{instance}"}
            entry = name | {role: os.path.relpath(file, folder) for role, file in files.items()}
            reference = dict(name)
            if validator:
                optimal_plan = checkout / "op_solutions" / contest / domain / instance / "sas_plan"
                reference["optimal_cost"] = optimal_cost(optimal_plan, files, validator)
                if not reference["optimal_cost"]:
                    continue
            for prefix, results in SOLVERS.items():
                reference |= published_result(checkout / results / run, prefix)
            by_domain[f"{contest}-{domain}"].append((entry | {"planner": "lama", "kind": "strips"}, reference))
    if not by_domain:
        sys.exit(f"{checkout}: expected a checkout of sabah0312/IPC-Solutions")

    chosen = []
    for domain, plans in by_domain.items():
        random.Random(f"{seed} {domain}").shuffle(plans)
        chosen += sorted(plans[:per_domain or None], key=lambda plan: plan[0]["name"])
    folder.mkdir(parents=True, exist_ok=True)
    write_rows(folder / "manifest.csv", [entry for entry, _ in chosen])
    write_rows(folder / "reference.csv", [reference for _, reference in chosen])
    left_out = len(runs) - sum(map(len, by_domain.values()))
    print(f"{len(chosen)} plans in {len(by_domain)} domains; {left_out} runs have a missing or too large file"
          + (", or no known optimum" if validator else ""))


def is_proved(run: Row) -> bool:
    return run["proved"] == "1" and run["scope"] == "exact"


def report(folder: Path, results: Path) -> int:
    """Fails if a proof of one side contradicts a result of the other."""
    published = {row["name"]: row for row in read_rows(folder / "reference.csv")}
    runs: dict[str, dict[str, Row]] = defaultdict(dict)
    for run in read_rows(results / "results.csv"):
        runs[run["method"]][run["name"]] = run
    fewest = runs["reorder-orderings"]
    if fewest.keys() != published.keys():
        sys.exit(f"{results}: expected a run of reorder-orderings for each plan of {folder}")

    print("| method | plans | with a result | proved | median seconds of a result |\n|---|--:|--:|--:|--:|")
    table = {"MR, published": [(row["mr_proved"] == "1", row["mr_seconds"])
                               for row in published.values() if row["mr_pairs"]]}
    for method in ("reorder-orderings", "reorder"):
        table[method] = [(is_proved(run), run["seconds"]) for run in runs[method].values() if run["status"] == "ok"]
    for method, solved in table.items():
        if solved:
            proved = sum(proof for proof, _ in solved)
            median = statistics.median(float(seconds) for _, seconds in solved if seconds)
            print(f"| {method} | {len(published)} | {len(solved)} | {proved} ({proved / len(published):.0%}) "
                  f"| {median:.3g} |")

    findings: dict[str, list[str]] = {key: [] for key in (
        "Fewer pairs than MR", "More pairs than MR", "Proved by MR only", "Contradictions")}
    for name, run in fewest.items():
        if not published[name]["mr_pairs"] or run["status"] != "ok":
            continue
        ours, theirs = int(run["ordered_pairs"]), int(published[name]["mr_pairs"])
        is_theirs_proved = published[name]["mr_proved"] == "1"
        is_below_our_bound = run["scope"] == "exact" and theirs < float(run["lower_bound"])
        for key, holds in zip(findings, (ours < theirs, ours > theirs, is_theirs_proved and not is_proved(run),
                                         is_below_our_bound or is_theirs_proved and ours < theirs)):
            if holds:
                findings[key].append(f"{name} ({ours} against {theirs})")
    for key, names in findings.items():
        print(f"\n{key}: {len(names)}" + "".join(f"\n- {name}" for name in names))
    return 1 if findings["Contradictions"] else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    manifest = commands.add_parser("manifest", help="write manifest.csv for loosen bench, and reference.csv")
    manifest.add_argument("checkout", type=Path)
    manifest.add_argument("folder", type=Path)
    manifest.add_argument("--per-domain", type=int, default=3, help="plans drawn from each domain; 0 takes all")
    manifest.add_argument("--size-limit", type=float, default=4, metavar="MIB",
                          help="leave out tasks with a file of this size or more (default 4)")
    manifest.add_argument("--seed", type=int, default=0)
    manifest.add_argument("--optimal", action="store_true", help="only tasks with a known optimum, for bounds.py")
    manifest.add_argument("--loosen", default=str(ROOT / "build" / "loosen"), help="checks the optimal plans")
    compare = commands.add_parser("report", help="compare the results of loosen bench with reference.csv")
    compare.add_argument("folder", type=Path)
    compare.add_argument("results", type=Path)
    options = parser.parse_args()
    if options.command == "report":
        return report(options.folder, options.results)
    make_manifest(options.checkout, options.folder, options.per_domain, options.seed, options.size_limit,
                  options.loosen if options.optimal else None)
    return 0


if __name__ == "__main__":
    sys.exit(main())
