import json
import random
import subprocess

import pytest
from tasks import CAR, CAR_DURATIONS, ROBOTS

import loosen
from loosen.benchmark import program_path


@pytest.mark.parametrize("seed", range(10))
def test_it_decides_as_the_command_does(seed, tmp_path):
    stored = tmp_path / "result.json"
    windows = ["release pick 2", "deadline report 6"]
    loosen.reorder(*ROBOTS, non_concurrent=["report"], constraints=windows).write(stored)
    dispatcher = loosen.dispatch(*ROBOTS[:2], stored)
    rng = random.Random(seed)
    now, ends, updates, decisions = 0, {}, [], [dispatcher.update()]
    while not decisions[-1].done:
        ends.update({step.id: round(now + rng.uniform(0.5, 3), 3) for step in decisions[-1].start})
        now = min([*ends.values(), decisions[-1].wake or float("inf")])
        ended = [id for id in list(ends) if ends[id] == now and ends.pop(id)]
        updates.append({"time": now, "failed" if rng.random() < 0.1 else "finished": ended})
        decisions.append(dispatcher.update(**updates[-1]))

    talk = subprocess.run([program_path(), "dispatch", *ROBOTS[:2], stored], capture_output=True, text=True,
                          input="".join(json.dumps(update) + "\n" for update in updates))
    replies = [json.loads(line) for line in talk.stdout.splitlines()]
    for decision, reply in zip(decisions, replies, strict=True):
        assert [{"id": step.id, "action": step.action} for step in decision.start] == reply["start"]
        assert (decision.wake, decision.done) == (reply["wake"], reply["done"])
        assert [{"id": late.step.id, "point": late.point, "deadline": late.deadline, "expected": late.expected}
                for late in decision.late] == reply.get("late", [])
    for name in ("blocked", "missed"):
        assert sorted(step.id for each in decisions for step in getattr(each, name)) == replies[-1].get(name, [])
    assert [each.succeeded for each in decisions] == [False] * len(updates) + [talk.returncode == 0]


def test_an_impossible_update_changes_nothing():
    dispatcher = loosen.Dispatcher(loosen.deorder(*CAR, durations=CAR_DURATIONS))
    first = dispatcher.update().start[0]
    dispatcher.update(1)
    with pytest.raises(loosen.ImpossibleUpdate, match="another result"):
        dispatcher.update(2, [loosen.deorder(*ROBOTS).step(first.id)])
    for time, finished in ((0.5, [first]), (-1, []), (2, [first, 9]), (2, [first, 99]), (2, [first, first])):
        with pytest.raises(loosen.ImpossibleUpdate):
            dispatcher.update(time, finished)
    assert (dispatcher.status(first), dispatcher.status(9)) == ("running", "waiting")
    dispatcher.update(1, [first])
    assert dispatcher.status(first) == "finished"


def test_a_late_wake_can_be_sent_back():
    dispatcher = loosen.Dispatcher(loosen.deorder(*CAR, constraints=["release * 987654321098.765432"]))
    assert dispatcher.update(dispatcher.update().wake).start


def test_dispatch_checks_a_stored_result():
    stored = json.loads(loosen.deorder(*CAR).to_json())
    stored["orderings"].pop()
    with pytest.raises(loosen.InvalidPlan):
        loosen.dispatch(*CAR[:2], stored)
