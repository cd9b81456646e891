#!/usr/bin/env python3
"""Plays a night shift through `loosen dispatch`, in simulated time. Its arguments go to that command."""
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

DURATIONS = {"pick": 2, "put": 2, "ride": 6}
DISTANCES = {"hall store": 4, "hall pharmacy": 8, "hall lab": 5, "landing ward": 5, "landing lounge": 3,
             "lounge ward": 4}

# What goes wrong, and when it is noticed.
FAILS_ONCE = {"(pick cy swabs lab)"}
TAKES_LONGER = {"(drive ada store hall)": 14}
OBSERVED: dict[float, dict[str, Any]] = {
    14: {"facts": {"(open landing ward)": False}},
    18: {"goals": {"add": ["(lies gloves lab)"]}},
}


def duration_of(action: str) -> float:
    name, _, *rest = action.strip("()").split()
    planned = DISTANCES[" ".join(sorted(rest))] if name == "drive" else DURATIONS[name]
    return planned + TAKES_LONGER.get(action, 0)


def tell(time: float, text: str) -> None:
    print(f"{time:5.1f}  {text}")


def show(reply: dict[str, Any]) -> None:
    time = reply["time"]
    for step in reply.get("replanned", {}).get("added", []):
        tell(time, f"  adds #{step['id']} {step['action']}")
    for number in reply.get("replanned", {}).get("dropped", []):
        tell(time, f"  drops #{number}")
    for number, cause in reply.get("because", {}).items():
        tell(time, f"  gives up #{number}: {cause}")
    for goal, cause in reply.get("why_lost", {}).items():
        tell(time, f"  loses {goal}: {cause}")
    for step in reply["start"]:
        tell(time, f"#{step['id']} {step['action']}")


def main() -> int:
    command = ["loosen", "dispatch", "domain.pddl", "problem.pddl", "plan.txt", "--constraints", "due.txt"]
    running: list[tuple[float, int, str]] = []
    with subprocess.Popen(command + sys.argv[1:], cwd=Path(__file__).parent, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True, bufsize=1) as dispatcher:
        assert dispatcher.stdin and dispatcher.stdout
        for line in dispatcher.stdout:
            reply = json.loads(line)
            if "error" in reply:
                tell(reply["time"], "  refuses: " + reply["error"])
            show(reply)
            if reply["done"]:
                break
            running += [(round(reply["time"] + duration_of(step["action"]), 6), step["id"], step["action"])
                        for step in reply["start"]]
            wakes = [] if reply["wake"] is None else [reply["wake"]]
            now = min([end for end, _, _ in running] + wakes + list(OBSERVED))

            news = OBSERVED.pop(now, {})
            if news:
                tell(now, f"NEWS {json.dumps(news)}")
            for _, number, action in (step for step in running if step[0] == now):
                fails = action in FAILS_ONCE
                FAILS_ONCE.discard(action)
                news.setdefault("undone" if fails else "finished", []).append(number)
                if fails or action in TAKES_LONGER:
                    tell(now, f"NEWS #{number} {'has failed' if fails else 'has finished at last'}")
            running = [step for step in running if step[0] > now]
            print(json.dumps({"time": now, **news}), file=dispatcher.stdin)
    return dispatcher.returncode


if __name__ == "__main__":
    sys.exit(main())
