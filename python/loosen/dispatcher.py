"""Which steps of a result may start now."""
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from . import _native
from .checks import checked_time
from .errors import ImpossibleUpdate
from .model import Point, Status, Step
from .result import Result


@dataclass(frozen=True, slots=True)
class Lateness:
    """A step's start or end will miss its deadline: with the planned durations, it is no sooner than `expected`."""

    step: Step
    point: Point
    deadline: float
    expected: float


@dataclass(frozen=True, slots=True)
class Decision:
    """The answer to an update. Each tuple has only what is new.

    Attributes:
        start: Start these now, in this order.
        wake: Send an update at this time even if nothing has finished; or None.
        done: Nothing is running, and nothing more will start.
        blocked: These will never start, because of a failure or a missed window.
        late: These will miss a deadline unless something goes faster than planned.
        missed: These have started, and have run past a deadline, or broken an ordering or a fixed length.
        unsafe: These are running, but something that they may rely on has gone wrong. Stop them if you can.
        succeeded: It is done, every step has finished, and none has missed anything.
    """

    start: tuple[Step, ...]
    wake: float | None
    done: bool
    blocked: tuple[Step, ...]
    late: tuple[Lateness, ...]
    missed: tuple[Step, ...]
    unsafe: tuple[Step, ...]
    succeeded: bool


class Dispatcher:
    """Told what has finished, it says what may start. It has no clock and no thread.

        dispatcher = loosen.Dispatcher(result)
        decision = dispatcher.update()
        while not decision.done:
            for step in decision.start:
                robot.start(step)
            now, finished = robot.wait_for_news(until=decision.wake)
            decision = dispatcher.update(now, finished)

    It trusts the result, and knows only its order. `loosen.dispatch` gives a `Supervisor`, which knows the task too.

    Attributes:
        result: What it runs.
    """

    def __init__(self, result: Result) -> None:
        if not isinstance(result, Result):
            raise TypeError(f"a Dispatcher needs a Result, not {type(result).__name__}; see loosen.dispatch")
        self._dispatcher = _native.Dispatcher(result._report)
        self._begin(result)

    def _begin(self, result: Result) -> None:
        self.result = result
        self._steps = list(result.steps)
        self._places = {step.id: place for place, step in enumerate(result.steps)}
        self._time = 0
        self._wake: int | None = None

    def update(self, time: float = 0, finished: Iterable[Step | int] = (),
               failed: Iterable[Step | int] = ()) -> Decision:
        """Reports the steps, or their ids, that have ended since the last update. The first is `update()`.

        Raises:
            ImpossibleUpdate: If time runs backward, or a step is not running. The dispatcher is then as it was.
        """
        now = self._ticks(time)
        decision = self._dispatcher.update(now, list(map(self._place, finished)), list(map(self._place, failed)))
        return Decision(**self._take(decision, now))

    def status(self, step: Step | int) -> Status:
        """What has become of a step so far."""
        return self._dispatcher.status(self._place(step)).name

    def _ticks(self, time: float) -> int:
        now = checked_time(time, "the time", ImpossibleUpdate)
        # Past 10^9 a float loses millionths, and an executor that sends `wake` back means just that.
        for known in (self._time, self._wake):
            if known is not None and time == known / _native.time_unit:
                now = max(now, known)
        return now

    def _take(self, decision: _native.Decision, now: int) -> dict[str, Any]:
        """Notes its times, and gives the fields of a `Decision`."""
        self._time, self._wake = now, decision.wake
        steps = self._steps
        return dict(
            start=tuple(steps[place] for place in decision.start),
            wake=None if decision.wake is None else decision.wake / _native.time_unit,
            done=decision.done,
            blocked=tuple(steps[place] for place in decision.blocked),
            late=tuple(Lateness(steps[place], point, deadline / _native.time_unit, expected / _native.time_unit)
                       for place, point, deadline, expected in decision.late),
            missed=tuple(steps[place] for place in decision.missed),
            unsafe=tuple(steps[place] for place in decision.unsafe),
            succeeded=decision.succeeded)

    def _place(self, step: Step | int) -> int:
        id = step.id if isinstance(step, Step) else step
        if id not in self._places:
            raise ImpossibleUpdate(f"no step has the id {id!r}")
        place = self._places[id]
        if isinstance(step, Step) and step.action != self._steps[place].action:
            raise ImpossibleUpdate(f"step {id} {step.action} is of another result")
        return place
