#!/usr/bin/env python3
"""Run one loosen command on a corpus and check each result. Exits 1 if there is a fault.

Each result must read back in as a valid plan and agree with the reference values. With --val, VAL must accept the
written plan, without options if it so accepts the input; with --checker too, an independent checker must accept the
JSON.
"""
import json
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from corpus import Entry, Result, argument_parser, read_corpus, run, val_accepts_result


def reference_faults(entry: Entry, result: Result) -> Iterator[str]:
    method, metrics = result["method"], result["metrics"]
    equal = {"prf": {"ordered_pairs": "prf_pairs", "makespan": "prf_makespan"}, "kk": {"ordered_pairs": "kk_pairs"}}
    at_most = {
        "kk": {"makespan": "prf_makespan"},
        "mld": {"ordered_pairs": "kk_pairs", "makespan": "prf_makespan"},
        "blocks": {"ordered_pairs": "kk_pairs"},
        "deorder-orderings": {"ordered_pairs": "kk_pairs", "makespan": "prf_makespan"},
        "deorder-makespan": {"makespan": "prf_makespan"},
        "reorder": {"makespan": "best_makespan"},
        "reorder-orderings": {"ordered_pairs": "maxsat_pairs"},
    }
    for metric, column in (equal.get(method, {}) | at_most.get(method, {})).items():
        expected = entry.value(column)
        if expected is not None and (metrics[metric] > expected or (method in equal and metric in equal[method]
                                                                    and metrics[metric] != expected)):
            yield f"{metric} is {metrics[metric]}, {column} is {expected:g}"
    if best := entry.value({"reorder": "best_makespan", "reorder-orderings": "maxsat_pairs"}.get(method, "")):
        optimality = result["optimality"]
        has_proof = method == "reorder-orderings" or entry.value("best_proved") == 1
        if optimality["lower_bound"] > best:
            yield f"the lower bound is above {best:g}, which a baseline reaches"
        if has_proof and not optimality["proved"]:
            yield "the baseline has a proof, and this run has none"
        if has_proof and method == "reorder" and metrics["makespan"] < best:
            yield "the makespan is below the proved optimum"
    # A planner's schedule may put its dependent points closer together than epsilon.
    planned = entry.value("planner_makespan")
    if planned is not None and metrics["makespan"] > planned + 2 * metrics["steps"] * result["epsilon"]:
        yield f"makespan is {metrics['makespan']}, the planner's is {planned}"


def summarise(results: list[tuple[Entry, Result, float]]) -> None:
    print(f"median time {statistics.median(seconds for _, _, seconds in results):.3f} s, "
          f"longest {max(seconds for _, _, seconds in results):.3f} s, "
          f"mean flex {statistics.mean(result['metrics']['flex'] for _, result, _ in results):.4f}")
    if "optimality" in results[0][1]:
        print(f"{sum(result['optimality']['proved'] for _, result, _ in results)} of {len(results)} proved")
    if removed := sum(len(result["removed"]) for _, result, _ in results):
        print(f"removed {removed} steps from {sum(bool(result['removed']) for _, result, _ in results)} plans")
    beside = [(result["metrics"]["flex"], peer) for entry, result, _ in results
              if result["method"] == "blocks" and (peer := entry.value("peer_blocks_flex")) is not None]
    if beside:
        ours, theirs = map(statistics.mean, zip(*beside))
        print(f"mean flex {ours:.4f} on the {len(beside)} plans where the peer has {theirs:.4f}")


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--command", default="deorder", help="such as 'reorder --minimize orderings'")
    parser.add_argument("--kinds", default="strips,adl")
    parser.add_argument("--checker", help="a script that takes DOMAIN PROBLEM RESULT.json, and VAL from $VAL")
    parser.add_argument("--verbose", action="store_true", help="print every plan's figures")
    options = parser.parse_args()
    os.environ["VAL"] = options.val or ""
    command = options.command.split()
    entries = read_corpus(options.corpus, tuple(options.kinds.split(",")), options.match)
    results = []
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        output, timed = Path(folder, "result.json"), Path(folder, "result.plan")
        for entry in entries:
            started = time.perf_counter()
            outcome = run(options.loosen, *command, *entry.files(), "-o", output, "-o", timed)
            seconds = time.perf_counter() - started
            faults = [outcome.stderr.strip() or "no result"] if outcome.returncode != 0 else []
            if not faults:
                result = json.loads(output.read_text())
                results.append((entry, result, seconds))
                if not {"--durations", "--prune"} & set(command):
                    faults += reference_faults(entry, result)
                if (reread := run(options.loosen, "validate", entry.domain, entry.problem, output)).returncode != 0:
                    faults.append(f"the result does not read back: {reread.stderr[:300]}")
                if options.val and options.checker:
                    checked = run(sys.executable, options.checker, entry.domain, entry.problem, output)
                    faults += [checked.stdout + checked.stderr] if checked.returncode != 0 else []
                if options.val and not val_accepts_result(options.val, entry, timed, result["epsilon"]):
                    faults.append("VAL rejects it")
                optimality = result.get("optimality", {"proved": True})
                if options.verbose or not optimality["proved"]:
                    figures = {key: result["metrics"][key] for key in ("steps", "makespan", "ordered_pairs", "flex")}
                    print(entry.name, *figures.values(), optimality.get("lower_bound", ""), f"{seconds:.2f} s")
            for fault in faults:
                print(f"FAULT {entry.name}: {fault}")
            failed += bool(faults)
    if results:
        summarise(results)
    print(f"{len(entries) - failed} passed, {failed} failed")
    return 1 if failed or not entries else 0


if __name__ == "__main__":
    sys.exit(main())
