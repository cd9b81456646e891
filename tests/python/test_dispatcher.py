import json
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest
from tasks import CAR, CAR_DURATIONS, ROBOTS, ROOT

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


def test_a_supervisor_recovers_and_resumes():
    shift = [ROOT / "examples/shift" / name for name in ("domain.pddl", "problem.pddl", "plan.txt")]
    first = loosen.dispatch(*shift, recover=True, journal=True)
    first.update()
    reply = first.update(2, [1, 6], undone=[11], facts={"(open landing ward)": False, "(distance lab hall)": 7},
                         add_goals="(lies gloves lab)", drop_goals=["(lies linen ward)"])
    assert {"(pick cy swabs lab)", "(drive bob lounge ward)"} <= {step.action for step in reply.added}
    assert {5, 9} <= {step.id for step in reply.dropped} and first.status(9) == "dropped"
    started = first.update(reply.wake).start
    assert "(lies gloves lab)" in first.snapshot() and "(= (distance lab hall) 7)" in first.snapshot()

    second = loosen.dispatch(*shift, recover=True, journal=True)
    assert second.resume(first.take_journal()).start == ()
    assert (set(second.running), second.steps, second.time) == (set(started), first.steps, first.time)
    assert second.update(4, expected={7: 30}) == first.update(4, expected={7: 30})
    with pytest.raises(loosen.InputError, match="no journal"):
        loosen.dispatch(*shift, journal=True).resume(second.take_journal())


def test_a_supervisor_says_why():
    supervisor = loosen.dispatch(*CAR, durations=lambda action: 2)
    supervisor.update()
    reply = supervisor.update(1, failed=[2])
    assert "(pressurized)" in reply.because[3] and reply.goals_lost == supervisor.goals_lost == ("(car-stored)",)
    with pytest.raises(loosen.ImpossibleUpdate, match="true or false"):
        supervisor.update(2, facts={"(inflated)": 1})


def test_simulate_gives_the_figures_of_the_command():
    risk = loosen.simulate(*CAR, runs=50, noise=3, delay={2: 1.5}, fail=[6], recover=True,
                           constraints=["deadline mvs 9"])
    talk = subprocess.run([program_path(), "simulate", *CAR, "--runs=50", "--noise=3", "--delay=2=1.5", "--fail=6",
                           "--recover", "--constraints=-", "--format=json"],
                          input="deadline mvs 9", capture_output=True, text=True)
    assert risk.to_json() == talk.stdout
    assert 0 < risk.deadlines[0].kept < 1 and risk.steps[5].finished == 1 and "<svg" in risk.to_svg()


def test_the_shift_of_the_docs():
    environment = {**os.environ, "PATH": os.pathsep.join([str(Path(program_path()).parent), os.environ["PATH"]])}
    talk = subprocess.run([sys.executable, ROOT / "examples/shift/play.py", "--recover"], env=environment,
                          capture_output=True, text=True)
    assert talk.returncode == 0 and "finished by time 35" in talk.stderr
    assert " 10.0  #8 (ride bob hall landing)" in talk.stdout and " 23.0  #10 (put bob drugs ward)" in talk.stdout
