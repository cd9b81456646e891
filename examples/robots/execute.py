#!/usr/bin/env python3
"""An executor for `loosen dispatch`, with a thread for each step. Put your robot's calls into `perform`.

Usage: execute.py DOMAIN PROBLEM RESULT
"""
import json
import queue
import random
import subprocess
import sys
import threading
import time

# How many of the plan's time units pass in a second.
SPEED = 20


def perform(action: str) -> bool:
    """True if it succeeded."""
    time.sleep(random.uniform(2, 6) / SPEED)
    return True


def main() -> int:
    news: queue.Queue[dict[str, list[int]]] = queue.Queue()

    def run_step(number: int, action: str) -> None:
        succeeded = False
        try:
            succeeded = perform(action)
        finally:
            news.put({"finished" if succeeded else "failed": [number]})

    with subprocess.Popen(["loosen", "dispatch", *sys.argv[1:]], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True, bufsize=1) as dispatcher:
        assert dispatcher.stdin and dispatcher.stdout
        began = None
        for line in dispatcher.stdout:
            began = began or time.monotonic()
            print("<", line, end="")
            reply = json.loads(line)
            for step in reply["start"]:
                threading.Thread(target=run_step, args=(step["id"], step["action"])).start()
            if reply["done"]:
                break
            patience = None if reply["wake"] is None else max(0, began + reply["wake"] / SPEED - time.monotonic())
            try:
                seen = news.get(timeout=patience)
            except queue.Empty:
                seen = {}
            update = json.dumps({"time": round((time.monotonic() - began) * SPEED, 3), **seen})
            print(">", update)
            print(update, file=dispatcher.stdin)
    return dispatcher.returncode


if __name__ == "__main__":
    sys.exit(main())
