"""Runs one call of the library. python/job.h says why it gets a thread of its own."""
import time
from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeVar

from . import _native
from .checks import checked_switch, checked_time
from .errors import DroppedConstraint, Error, InputWarning, warn
from .inputs import InputReader
from .listings import plan_source
from .model import Action, Progress
from .options import given_options

SECONDS_BETWEEN_LOOKS = 0.02
"""The longest that a signal or the `stop` event waits to be noticed."""

Outcome = TypeVar("Outcome")


class Event(Protocol):
    """Such as a `threading.Event`."""

    def is_set(self) -> bool: ...


class Run:
    """One call, from the arguments of a command's function to its outcome."""

    def __init__(self, command: str, arguments: Mapping[str, Any]) -> None:
        options = dict(arguments)
        self._progress: Callable[[Progress], object] | None = options.pop("progress", None)
        self._stop: Event | None = options.pop("stop", None)
        keeps_journal = checked_switch(options.pop("journal", None), "journal")
        self._durations = options.get("durations")
        self._is_strict = options.get("strict")
        if self._progress is not None and not callable(self._progress):
            raise TypeError(f"progress must be a function, not {type(self._progress).__name__}")
        if self._stop is not None and not hasattr(self._stop, "is_set"):
            raise TypeError(f"stop must be a threading.Event, not {type(self._stop).__name__}")

        reader = InputReader()
        plans = options.pop("plans", None) or [options.pop("plan")]
        roles = ["plan"] if len(plans) == 1 else [f"plan {place + 1}" for place in range(len(plans))]
        self._call = _native.Call(
            command,
            reader.convert(options.pop("domain"), "domain"),
            reader.convert(options.pop("problem"), "problem"),
            [reader.convert(plan_source(plan, role), role) for plan, role in zip(plans, roles)])
        self.plan_names = reader.names[-len(plans):]
        self._call.given = given_options(options, self._call, reader)
        self._call.reports_progress = self._progress is not None
        self._call.keeps_journal = keeps_journal
        self.reader = reader
        self._has_plan = False
        self._warned: set[str] = set()
        self._answers: dict[str, int | None] = {}
        self._started = time.monotonic()

    def finish(self, take: Callable[[_native.Job], Outcome]) -> Outcome:
        """Runs the call, and gives what `take` makes of the job once that is done."""
        job = _native.Job(self._call)
        # The job has its own copy, and the texts can be large.
        del self._call
        try:
            self._attend(job)
            return self._take(job, take)
        except KeyboardInterrupt as interrupt:
            # The exception stays the same one: only then does Python end as a shell expects after Ctrl-C.
            setattr(interrupt, "result", None)
            setattr(interrupt, "result", self._best_so_far(job, take))
            raise
        finally:
            job.abandon()

    def _take(self, job: _native.Job, take: Callable[[_native.Job], Outcome]) -> Outcome:
        self._has_plan = False
        try:
            return take(job)
        except Error as error:
            self.reader.explain(error)
            raise

    def _best_so_far(self, job: _native.Job, take: Callable[[_native.Job], Outcome]) -> Outcome | None:
        if not self._has_plan:
            return None
        job.stop()
        self._progress = None
        try:
            self._attend(job)
            return self._take(job, take)
        except Exception:
            # No failure may hide the interrupt from the caller.
            return None

    def _attend(self, job: _native.Job) -> None:
        while True:
            if self._stop is not None and self._stop.is_set():
                job.stop()
            news = job.wait(SECONDS_BETWEEN_LOOKS)
            self._has_plan = news.has_plan
            for text, drops_constraint in news.warnings:
                if text not in self._warned and not self._is_strict:
                    self._warned.add(text)
                    warn(text, DroppedConstraint if drops_constraint else InputWarning)
            if question := news.question:
                self._answer(job, question)
            if self._progress is not None and (figures := news.progress):
                self._progress(Progress(*figures, time.monotonic() - self._started))
            if news.is_done:
                return

    def _answer(self, job: _native.Job, question: tuple[str, ...]) -> None:
        """After Ctrl-C, it goes on with the question where it was."""
        assert callable(self._durations)
        for action in question:
            if action not in self._answers:
                duration = self._durations(Action(action))
                what = f"the duration of {action}"
                self._answers[action] = None if duration is None else checked_time(duration, what)
        job.answer([self._answers[action] for action in question])
        self._answers.clear()
