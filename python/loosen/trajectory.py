"""What a plan does to the world, step by step."""
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from . import _native
from .checks import checked_choice
from .errors import InvalidPlan, warn
from .model import Action


@dataclass(frozen=True, slots=True)
class State:
    """The true atoms and the values of the fluents, of the predicates and functions that can change.

    Derived predicates follow from them, and are left out.
    """

    facts: frozenset[str]
    values: Mapping[str, float]


@dataclass(frozen=True, slots=True)
class Transition:
    """What leads from one state to the next, and what it really changes.

    Attributes:
        step, action: The step's id and its action, or None for a timed literal.
        cause: "step" is for an instantaneous action, which has its effects at its end.
        values: The new values of fluents.
    """

    time: float
    step: int | None
    action: Action | None
    cause: Literal["step", "start", "end", "timed-literal"]
    added: tuple[str, ...]
    deleted: tuple[str, ...]
    values: Mapping[str, float]


@dataclass(frozen=True, slots=True)
class RunningStep:
    """A step that has started and not ended."""

    step: int
    action: Action
    end: float


def _state(fields: Mapping[str, Any]) -> State:
    return State(frozenset(fields["facts"]), fields["values"])


def _transition(fields: Mapping[str, Any]) -> Transition:
    return Transition(fields["time"], fields["step"], fields["action"] and Action(fields["action"]), fields["cause"],
                      tuple(fields["added"]), tuple(fields["deleted"]),
                      {change["fluent"]: change["after"] for change in fields["values"]})


@dataclass(frozen=True, slots=True)
class _Written:
    """Stands in for the library's run in a pickle."""

    texts: tuple[str, ...]
    unsaid: tuple[str, ...]

    def write(self, format: int) -> str:
        return self.texts[format]

    def left_unsaid(self) -> tuple[str, ...]:
        return self.unsaid


class States:
    """A run of a plan up to some moment: the one asked for, or the end of its last step, or its first fault.

    Iterating gives each `Transition` with the whole `State` after it. It prints as the command's text.

    Attributes:
        failure: The fault at which the run ends, or None.
    """

    def __init__(self, run: _native.States | _Written, failure: InvalidPlan | None) -> None:
        self._run = run
        self.failure = failure

    @cached_property
    def _fields(self) -> Any:
        return json.loads(self.to_json())

    @cached_property
    def initial(self) -> State:
        """The state before the first transition."""
        return _state(self._fields["initial"])

    @cached_property
    def transitions(self) -> tuple[Transition, ...]:
        """Those up to the moment."""
        return tuple(map(_transition, self._fields["transitions"]))

    @property
    def time(self) -> float:
        """That of the moment."""
        return float(self._fields["time"])

    @cached_property
    def state(self) -> State:
        """That of the moment."""
        return _state(self._fields["state"])

    @property
    def running(self) -> tuple[RunningStep, ...]:
        """The steps that run at the moment."""
        return tuple(RunningStep(one["step"], Action(one["action"]), one["end"]) for one in self._fields["running"])

    @property
    def unmet_goals(self) -> tuple[str, ...]:
        """The parts of the goal that do not hold at the moment."""
        return tuple(self._fields["unmet_goals"])

    def __iter__(self) -> Iterator[tuple[Transition, State]]:
        state = self.initial
        for change in self.transitions:
            facts = state.facts.difference(change.deleted).union(change.added)
            state = State(facts, {**state.values, **change.values})
            yield change, state

    def to_format(self, format: str) -> str:
        """As the command's `--format`: "text", "csv", "json" or "pddl"."""
        if checked_choice(format, "format", _native.states_formats) == "pddl":
            for line in self._run.left_unsaid():
                warn(line)
        return self._run.write(_native.states_formats.index(format))

    def to_json(self) -> str:
        """Everything, as JSON."""
        return self.to_format("json")

    def to_csv(self) -> str:
        """A row for each change, or if the moment was asked for, a row for each atom of its state."""
        return self.to_format("csv")

    def to_pddl(self) -> str:
        """The problem that is left at the moment. It warns of what PDDL cannot say of running steps."""
        return self.to_format("pddl")

    def __reduce__(self) -> tuple[type["States"], tuple[_Written, InvalidPlan | None]]:
        texts = tuple(map(self._run.write, range(len(_native.states_formats))))
        return States, (_Written(texts, self._run.left_unsaid()), self.failure)

    def __str__(self) -> str:
        return self.to_format("text")
