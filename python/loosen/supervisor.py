"""A dispatcher that knows the task, and so can go on after a setback."""
import threading
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from . import _native
from .checks import checked_number, checked_time
from .dispatcher import Decision, Dispatcher
from .errors import Error, ImpossibleUpdate
from .inputs import InputReader, Source
from .model import Status, Step
from .result import Result


@dataclass(frozen=True, slots=True)
class Reply(Decision):
    """The answer of a `Supervisor`. A step is `late` again whenever its forecast has changed.

    Attributes:
        because: By id, for each step of `blocked`, `missed` and `unsafe`: the cause, in words.
        goals_lost: The goals that the plan no longer reaches, or not by their deadlines.
        why_lost: By goal of those.
        goals_regained: They were lost, and now are served again.
        added, dropped: What a repair has changed.
        cancel: Stop these running steps, and then report them.
        succeeded: It is done, every goal has been reached in time, and no step has missed anything. Without `recover`,
            every step must have finished too.
    """

    because: Mapping[int, str]
    goals_lost: tuple[str, ...]
    why_lost: Mapping[str, str]
    goals_regained: tuple[str, ...]
    added: tuple[Step, ...]
    dropped: tuple[Step, ...]
    cancel: tuple[Step, ...]


def _goals(goals: str | Iterable[str]) -> list[str]:
    return [goals] if isinstance(goals, str) else list(goals)


def _value(atom: str, value: object) -> bool | float:
    # NumPy's truth values are no `bool`.
    is_truth = type(value).__name__ in ("bool", "bool_")
    return bool(value) if is_truth else checked_number(value, f"the value of {atom}")


class Supervisor(Dispatcher):
    """A `Dispatcher` that follows the state of the world; `loosen.dispatch` makes one.

    After a setback it finds an order in which all goes on that still can, and with `recover` it changes steps too.

    Attributes:
        result: What it began with.
    """

    def __init__(self, supervisor: _native.Supervisor) -> None:
        if not isinstance(supervisor, _native.Supervisor):
            raise TypeError("a Supervisor comes from loosen.dispatch")
        self._supervisor = supervisor
        self._lock = threading.RLock()
        self._begin(Result(supervisor.result()))

    def update(self, time: float = 0, finished: Iterable[Step | int] = (), failed: Iterable[Step | int] = (), *,
               undone: Iterable[Step | int] = (), facts: Mapping[str, bool | float] | None = None,
               add_goals: str | Iterable[str] = (), drop_goals: str | Iterable[str] = (),
               expected: Mapping[Step | int, float] | None = None) -> Reply:
        """Reports what has happened since the last update. The first is `update()`.

        Args:
            failed: A durative step among these keeps the effects of its start.
            undone: These have failed, and have changed nothing.
            facts: What has been observed after those ends, such as {"(open a b)": False, "(battery r1)": 40}.
            add_goals, drop_goals: In PDDL. They need `recover`.
            expected: When running steps will now end.

        Raises:
            ImpossibleUpdate: Also for a fact or a goal that it cannot read. The supervisor is then as it was.
        """
        with self._lock:
            news = _native.News(self._ticks(time))
            news.set_finished(list(map(self._place, finished)))
            if failed or undone:
                news.set_failed(list(map(self._place, failed)))
                news.set_undone(list(map(self._place, undone)))
            if facts:
                news.facts = [(atom, _value(atom, value)) for atom, value in facts.items()]
            if add_goals or drop_goals:
                news.added_goals, news.dropped_goals = _goals(add_goals), _goals(drop_goals)
            for step, end in (expected or {}).items():
                news.expect(self._place(step), checked_time(end, "an expected end", ImpossibleUpdate))
            return self._reply(self._supervisor.update(news))

    def take_journal(self) -> str:
        """The lines that the journal has gained since the last call. Store them before you act on a reply."""
        with self._lock:
            return self._supervisor.take_journal()

    def resume(self, journal: Source) -> Reply:
        """In place of the first update: goes on from the journal of a run with the same inputs and options.

        It starts nothing that the journal has started; `running` lists those steps. The next `take_journal` has the
        whole journal again.
        """
        reader = InputReader()
        with self._lock:
            try:
                return self._reply(self._supervisor.resume(reader.convert(journal, "journal")))
            except Error as error:
                reader.explain(error)
                raise

    def snapshot(self) -> str:
        """The problem that is left now, as PDDL for any planner."""
        with self._lock:
            return self._supervisor.snapshot()

    def status(self, step: Step | int) -> Status:
        """What has become of a step so far."""
        with self._lock:
            return self._supervisor.status(self._place(step)).name

    @property
    def time(self) -> float:
        """That of the last update."""
        return self._time / _native.time_unit

    @property
    def steps(self) -> tuple[Step, ...]:
        """Those of the result, and then those that repairs have added."""
        return tuple(self._steps)

    @property
    def running(self) -> tuple[Step, ...]:
        """The steps that have started and not ended."""
        return tuple(step for step in self._steps if self.status(step) == "running")

    @property
    def goals_lost(self) -> tuple[str, ...]:
        """All that are lost at present."""
        with self._lock:
            return self._supervisor.goals_lost()

    def _reply(self, reply: _native.Reply) -> Reply:
        steps = self._steps
        # A journal may add steps that its last reply does not list.
        if reply.added or self._time == 0:
            for step in self._supervisor.steps_from(len(steps)):
                self._places[step.id] = len(steps)
                steps.append(step)
        return Reply(**self._take(reply, self._supervisor.time()),
                     because={steps[place].id: cause for place, cause in reply.because},
                     goals_lost=reply.goals_lost, why_lost=reply.why_lost, goals_regained=tuple(reply.goals_regained),
                     added=tuple(steps[place] for place in reply.added),
                     dropped=tuple(steps[place] for place in reply.dropped),
                     cancel=tuple(steps[place] for place in reply.cancel))
