"""An executor that does as `loosen dispatch` says, and checks of what it did. Times are whole millionths."""
import heapq
import json
import random
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from corpus import Entry, Result, run

UNIT = 1_000_000


@dataclass
class Run:
    """By step id."""
    starts: dict[int, int] = field(default_factory=dict)
    ends: dict[int, int] = field(default_factory=dict)
    # What the executor wrote.
    lines: list[str] = field(default_factory=list)

    def makespan(self) -> int:
        return max(self.ends.values(), default=0)


def ticks(time: float) -> int:
    return round(time * UNIT)


def planned_durations(result: Result) -> dict[int, int]:
    return {step["id"]: ticks(step["duration"]) for step in result["steps"]}


def noisy_durations(result: Result, rng: random.Random) -> dict[int, int]:
    """Log-uniform from half to twice the planned ones, and cut to the room that the result claims."""
    durations = {step: round(planned * 2 ** rng.uniform(-1, 1)) for step, planned in planned_durations(result).items()}
    for room in result["delay"]["steps"]:
        duration = max(durations[room["id"]], ticks(room["shortest"]))
        durations[room["id"]] = duration if room["longest"] is None else min(duration, ticks(room["longest"]))
    return durations


def execute(command: list[str], durations: dict[int, int]) -> Run:
    """Raises RuntimeError unless every step runs once, in good time."""
    log = Run()
    running: list[tuple[int, int]] = []
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1) as process:
        assert process.stdin and process.stdout
        now = 0
        for line in process.stdout:
            reply = json.loads(line)
            if reply.keys() & {"error", "blocked", "missed"} or log.starts.keys() & {s["id"] for s in reply["start"]}:
                raise RuntimeError(f"the dispatcher says {line.strip()}")
            for step in reply["start"]:
                log.starts[step["id"]] = now
                log.ends[step["id"]] = now + durations[step["id"]]
                heapq.heappush(running, (log.ends[step["id"]], step["id"]))
            if reply["done"]:
                break
            times = [end for end, _ in running[:1]] + ([] if reply["wake"] is None else [ticks(reply["wake"])])
            if not times:
                raise RuntimeError("deadlock")
            now = min(times)
            finished = []
            while running and running[0][0] == now:
                finished.append(heapq.heappop(running)[1])
            log.lines.append(json.dumps({"time": now / UNIT, "finished": finished}) + "\n")
            process.stdin.write(log.lines[-1])
    if process.returncode != 0 or running or len(log.starts) != len(durations):
        raise RuntimeError(f"exit code {process.returncode}, after {len(log.starts)} of {len(durations)} steps")
    return log


def broken_rules(result: Result, log: Run, with_gaps: bool = True) -> Iterator[str]:
    """What the run breaks of the result's own orderings, windows and non-concurrent pairs."""
    times = {"start": log.starts, "end": log.ends}
    for one in result["orderings"]:
        gap = ticks(one["gap"]) if with_gaps else 0
        if times[one.get("from", "end")][one["before"]] + gap > times[one.get("to", "start")][one["after"]]:
            yield f"the ordering of {one['before']} and {one['after']} is broken"
    for timed in result.get("timed_orderings", []):
        time = times[timed["point"]][timed["step"]]
        if (time - ticks(timed["after"]) if "after" in timed else ticks(timed["before"]) - time) < ticks(timed["gap"]):
            yield f"step {timed['step']} misses its window"
    for one, other in result["non_concurrent"]:
        if log.starts[one] < log.ends[other] and log.starts[other] < log.ends[one]:
            yield f"steps {one} and {other} overlap"


def with_free_durations(domain: str) -> str:
    """The domain with any duration allowed for each durative action."""
    parts = re.split(r":duration\s", re.sub(";.*", "", domain), flags=re.IGNORECASE)
    for index in range(1, len(parts)):
        depth = 0
        for place, letter in enumerate(parts[index]):
            depth += (letter == "(") - (letter == ")")
            if letter == ")" and depth == 0:
                parts[index] = "(>= ?duration 0)" + parts[index][place + 1:]
                break
    return ":duration ".join(parts)


def moments_of(log: Run, rng: random.Random) -> dict[int, int]:
    """A moment for each step while it runs. Those that overlap often share one, and VAL then tests them for mutexes."""
    starts = sorted(set(log.starts.values()))
    return {step: rng.choice([place for place, time in enumerate(starts) if start <= time < log.ends[step]]
                             or [starts.index(start)]) for step, start in log.starts.items()}


def val_accepts_run(val: str, entry: Entry, result: Result, log: Run, folder: Path, rng: random.Random) -> bool:
    actions = {step["id"]: step["action"] for step in result["steps"]}
    domain, plan = entry.domain, folder / "run.plan"
    if result["temporal"]:
        domain = folder / "free.pddl"
        domain.write_text(with_free_durations(entry.domain.read_text(errors="replace")))
        lines = [(start, f"{start / UNIT:.6f}: {actions[step]} [{(log.ends[step] - start) / UNIT:.6f}]\n")
                 for step, start in log.starts.items()]
    else:
        lines = [(moment, f"{moment + 1}: {actions[step]}\n") for step, moment in moments_of(log, rng).items()]
    plan.write_text("".join(line for _, line in sorted(lines)))
    return "Plan valid" in run(val, "-t", f"{min(result['epsilon'], 0.001):.6f}", domain, entry.problem, plan).stdout
