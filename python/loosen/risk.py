"""How a plan has fared in simulated runs. A chance is from 0 to 1."""
import json
from collections.abc import Mapping
from dataclasses import dataclass

from .model import Action, Point


@dataclass(frozen=True, slots=True)
class GoalRisk:
    """The chances that a goal is reached, and that it is by its deadline, if it has one."""

    goal: str
    reached: float
    deadline: float | None
    on_time: float


@dataclass(frozen=True, slots=True)
class DeadlineRisk:
    """The chance that a step's start or end keeps a deadline of yours, or the end of a time window."""

    id: int
    action: Action
    point: Point
    deadline: float
    kept: float


@dataclass(frozen=True, slots=True)
class StepRisk:
    """The chances that a step is on a chain of steps that sets the makespan, and that it finishes."""

    id: int
    action: Action
    critical: float
    finished: float


class Risk:
    """What `simulate` has found. It prints as the command's tables, and draws itself in a notebook.

    Attributes:
        succeeded: The chance of a run for which `Reply.succeeded` holds.
        reached_all_goals: The chance that every goal is reached, on time or not.
        percentiles: Of the makespan of those runs, by 0, 10, 50, 90, 95, 99 and 100. Empty if there is none.
    """

    def __init__(self, texts: Mapping[str, str]) -> None:
        self._texts = dict(texts)
        fields = json.loads(texts["json"])
        self.runs: int = fields["runs"]
        self.succeeded: float = fields["succeeded"]
        self.reached_all_goals: float = fields["reached_all_goals"]
        self.planned_makespan = float(fields["makespan"]["planned"])
        self.percentiles = {int(percent): float(time) for percent, time in fields["makespan"]["percentiles"].items()}
        self.goals = tuple(GoalRisk(**goal) for goal in fields["goals"])
        self.deadlines = tuple(DeadlineRisk(one["id"], Action(one["action"]), one["point"], one["deadline"],
                                            one["kept"]) for one in fields["deadlines"])
        self.steps = tuple(StepRisk(one["id"], Action(one["action"]), one["critical"], one["finished"])
                           for one in fields["steps"])

    def to_json(self) -> str:
        """As `--format json`."""
        return self._texts["json"]

    def to_svg(self) -> str:
        """The chance of being done by each time."""
        return self._texts["svg"]

    def __repr__(self) -> str:
        return self._texts["text"].rstrip()

    def _repr_svg_(self) -> str:
        return self.to_svg()
