"""loosen's commands on a problem and a plan of Unified Planning."""

from __future__ import annotations

import inspect
import time
from collections.abc import Callable, Mapping
from typing import Any

from unified_planning.model import FNode, Problem
from unified_planning.plans import Plan, PlanKind

import loosen

from .broken import BrokenPlan
from .features import limited_depth, require_supported
from .metrics import goals_that_keep_metric, is_cost, is_length, metric_of
from .options import add_time_model, translate_options
from .outcome import Outcome, require_plan_kind
from .replay import Replay
from .retiming import Inseparable
from .steps import InputPlan, InvalidStep
from .translation import Translation
from .validation import confirm

# That of loosen's own commands, in seconds.
_DEFAULT_TIME_LIMIT = 10.0

_COMMANDS: dict[str, Callable[..., loosen.Result]] = {
    "deorder": loosen.deorder, "reorder": loosen.reorder, "schedule": loosen.schedule, "improve": loosen.improve,
    "repair": loosen.repair}


def deorder(problem: Problem, plan: Plan, *, kind: PlanKind | None = None, **options: Any) -> Plan:
    """Removes the orderings that the plan does not need. See `run` for the options, and `Outcome.plan` for `kind`."""
    return _plan("deorder", problem, plan, kind, options)


def reorder(problem: Problem, plan: Plan, *, kind: PlanKind | None = None, **options: Any) -> Plan:
    """Searches all valid orders of the plan's steps. See `run` for the options, and `Outcome.plan` for `kind`."""
    return _plan("reorder", problem, plan, kind, options)


def schedule(problem: Problem, plan: Plan, *, kind: PlanKind | None = None, **options: Any) -> Plan:
    """Finds the shortest execution of the order as given. Only a `TimeTriggeredPlan` as `kind` shows its times."""
    return _plan("schedule", problem, plan, kind, options)


def improve(problem: Problem, plan: Plan, *, kind: PlanKind | None = None, **options: Any) -> Plan:
    """Searches for a better plan with other steps. See `run` for the options, and `Outcome.plan` for `kind`.

    By default it optimises the problem's metric, or without one the makespan.
    """
    return _plan("improve", problem, plan, kind, options)


def repair(problem: Problem, plan: Plan, *, kind: PlanKind | None = None, **options: Any) -> Plan:
    """Finds a valid plan near one that may be invalid. See `run` for the options, and `Outcome.plan` for `kind`.

    The plan may be for an earlier version of the problem, whose actions and objects then go by their names. Raises
    `loosen.NoRepair` if it finds none.
    """
    return _plan("repair", problem, plan, kind, options)


@limited_depth()
def run(command: str, problem: Problem, plan: Plan, *, keep_metric: bool | None = None, **options: Any) -> Outcome:
    """Runs "deorder", "reorder", "schedule", "improve" or "repair". Returns the `loosen.Result` with its plans.

    The options are those of the function of that name in `loosen`. `durations`, `non_concurrent` and `constraints`
    use the problem's own names. An entry may also be an `Action`, an `ActionInstance`, an `Object` or a user type, and
    a line may be a tuple of entries, words and numbers. A function for `durations` gets an `ActionInstance`.

    As in `loosen`, the metric gets no worse unless `minimize` is given without `keep_metric`. With `keep_metric=False`
    it may in any search. Soft goals that the plan meets always stay met.

    Raises `loosen.InvalidPlan` for an invalid plan, and `loosen.Unsupported` for a feature that loosen lacks.
    """
    require_command(command, options)
    require_supported(problem)
    began = time.monotonic()
    metric = metric_of(problem)
    if command == "improve" and is_cost(metric):
        options["minimize"] = options.get("minimize") or "cost"
        if keep_metric and is_length(metric) and options["minimize"] != "cost":
            # PDDL has no metric for the length, which is then loosen's cost.
            options["max_cost"] = 1
    if keep_metric is False and command in ("reorder", "improve"):
        options["minimize"] = options.get("minimize") or "makespan"
    if command != "repair":
        options["keep_metric"] = bool(keep_metric)
    elif options.get("minimize") == "metric" and is_cost(metric):
        options["minimize"] = "cost"
    try:
        given = BrokenPlan(problem, plan) if command == "repair" else InputPlan(problem, plan)
        outcome = _run(command, problem, given, options, exclusive=False)
        if outcome.result.temporal and _is_inseparable(outcome):
            # Rare, and not the first choice, because it also orders points that an epsilon would have parted.
            left = max(0.0, time_limit(options) - (time.monotonic() - began))
            outcome = _run(command, problem, given, {**options, "time_limit": left}, exclusive=True)
        return outcome
    except InvalidStep as fault:
        raise (loosen.GoalUnmet if fault.goal else loosen.InvalidPlan)(str(fault)) from None


def require_command(command: str, options: Mapping[str, Any]) -> None:
    """Raises `loosen.InvalidOption` for an unknown command, and `TypeError` for an option that it does not take."""
    if command not in _COMMANDS:
        raise loosen.InvalidOption(f"the command must be one of {', '.join(_COMMANDS)}, not {command!r}")
    known = inspect.signature(_COMMANDS[command]).parameters
    for name in options:
        if name not in known:
            raise TypeError(f"{command}() got an unexpected keyword argument {name!r}")


def time_limit(options: Mapping[str, Any]) -> float:
    """The seconds that the options give a search."""
    limit = options.get("time_limit")
    return _DEFAULT_TIME_LIMIT if limit is None else float(limit)


def _plan(command: str, problem: Problem, plan: Plan, kind: PlanKind | None, options: dict[str, Any]) -> Plan:
    require_plan_kind(kind)
    return run(command, problem, plan, **options).plan(kind)


def _is_inseparable(outcome: Outcome) -> bool:
    try:
        outcome.plan()
    except loosen.Inexpressible as error:
        return isinstance(error, Inseparable)
    return False


def _run(command: str, problem: Problem, given: InputPlan, options: dict[str, Any], *, exclusive: bool) -> Outcome:
    replay: Replay | None = None
    try:
        # Planners print rounded durations. The core takes those within its tolerance, and gives the exact ones.
        replay = Replay(problem, given.steps, timed=given.timed, rounded=given.timed)
    except InvalidStep:
        if command != "repair":
            raise
    adds_steps = command in ("improve", "repair")
    translation = Translation(problem, given, exclusive=exclusive, adds_steps=adds_steps)
    translated = translate_options(translation, options)
    add_time_model(problem, given, translation, translated, adds_steps=adds_steps)
    # The core keeps a metric that PDDL can state. Any other becomes a goal.
    is_free = options.get("minimize") is not None and not options.get("keep_metric")
    final_value = not is_free and not translation.states_metric
    goals = [] if replay is None else goals_that_keep_metric(problem, replay, final_value=final_value)
    if given.arcs is not None:
        goals = [goal for goal in goals if _always_meets(translation, goal)]
    try:
        result = _COMMANDS[command](translation.domain, translation.problem(goals), translation.plan(), **translated)
    except loosen.InvalidPlan as error:
        raise loosen.Unsupported(confirm(problem, given, translation, error)) from None
    except loosen.Error as error:
        error.args = (translation.vocabulary.names.to_own(str(error)),)
        error.cause = translation.vocabulary.names.to_own(error.cause)
        if isinstance(error, loosen.NoRepair):
            error.goals = tuple(tuple(map(translation.vocabulary.names.to_own, goals)) for goals in error.goals)
            error.proved = error.proved and translation.has_all_plans
        raise
    return Outcome(problem, given, translation, result, strict=bool(options.get("strict")))


def _always_meets(translation: Translation, goal: FNode) -> bool:
    """Whether every linearisation of the input meets the goal. If not, the input promised nothing to keep."""
    try:
        loosen.validate(translation.domain, translation.problem([goal]), translation.plan())
    except loosen.InvalidPlan:
        return False
    return True
