"""Whether a plan is valid for a problem.

One execution is judged by `Replay`, so that the verdict is that of Unified Planning where PDDL differs; loosen's core
explains it and checks the side constraints. For a partial order the core decides all linearisations at once, and one
that it finds to fail is replayed before the plan is called invalid.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from unified_planning.engines.results import (FailedValidationReason, LogLevel, LogMessage, ValidationResult,
                                              ValidationResultStatus)
from unified_planning.model import Problem
from unified_planning.plans import Plan

import loosen

from .features import limited_depth, require_supported
from .metrics import ignores_order, metric_of
from .options import translate_options
from .replay import Replay
from .retiming import crowded
from .steps import InputPlan, InvalidStep, TimedStep, in_sequence
from .translation import Translation

ENGINE_NAME = "loosen"

_LINEARISATION_STEP = re.compile(r"^  \(.*\) ; #(\d+)$", re.MULTILINE)


@limited_depth()
def validate(problem: Problem, plan: Plan, **options: Any) -> ValidationResult:
    """Checks a sequential, time-triggered or partial-order plan; the last is valid if all its linearisations are.

    The options are those of `loosen.validate`. An invalid plan is a status, with the reason in the log messages.
    Raises `loosen.Unsupported` or `loosen.LimitExceeded` if there is no verdict.
    """
    require_supported(problem)
    logs: list[LogMessage] = []
    try:
        given = InputPlan(problem, plan)
        replay = _judge(problem, given, options, logs)
    except InvalidStep as fault:
        reason = FailedValidationReason.INAPPLICABLE_ACTION
        if fault.goal:
            reason = FailedValidationReason.UNSATISFIED_GOALS
        return ValidationResult(ValidationResultStatus.INVALID, ENGINE_NAME,
                                [LogMessage(LogLevel.INFO, str(fault)), *logs], None, reason, fault.instance)
    metric, value, evaluations = metric_of(problem), replay.metric_value(), None
    if metric is not None and value is not None and _has_one_value(problem, given):
        evaluations = {metric: int(value) if value.denominator == 1 else value}
    return ValidationResult(ValidationResultStatus.VALID, ENGINE_NAME, logs, evaluations)


def confirm(problem: Problem, given: InputPlan, translation: Translation, error: loosen.InvalidPlan) -> str:
    """Raises `InvalidStep` if a plan that the core rejects is invalid for the problem too, and else says why not."""
    steps = given.steps
    ids = [int(number) for number in _LINEARISATION_STEP.findall(str(error))]
    if given.arcs is not None and sorted(ids) == list(range(1, len(steps) + 1)):
        steps = in_sequence([steps[number - 1].instance for number in ids])
    try:
        Replay(problem, steps, timed=given.timed)
    except InvalidStep as fault:
        if given.arcs is None:
            raise
        raise _in_linearisation(fault, steps) from None
    return f"Unified Planning allows what PDDL 2.1 does not: {translation.vocabulary.names.to_own(str(error))}"


def _in_linearisation(fault: InvalidStep, steps: list[TimedStep]) -> InvalidStep:
    listing = "".join(f"\n  {step.instance}" for step in steps)
    return InvalidStep(f"{fault}\nin this linearisation:{listing}", fault.instance, goal=fault.goal)


def _has_one_value(problem: Problem, given: InputPlan) -> bool:
    metric = problem.quality_metrics[0]
    if metric.is_minimize_makespan():
        return given.timed
    if given.arcs is None or ignores_order(problem, metric):
        return True
    return set(given.arcs) >= {(number, number + 1) for number in range(1, len(given.steps))}


def _judge(problem: Problem, given: InputPlan, options: Mapping[str, Any], logs: list[LogMessage]) -> Replay:
    """Raises `InvalidStep` for an invalid plan."""
    try:
        replay = Replay(problem, given.steps, timed=given.timed)
    except InvalidStep as fault:
        logs.extend(_explanation(problem, given))
        if given.arcs is None:
            raise
        raise _in_linearisation(fault, given.steps) from None
    if given.timed:
        _require_epsilon(problem, given)
        logs.extend(_self_overlaps(problem, given))
    needs_core = given.arcs is not None or any(value is not None and value is not False for value in options.values())
    try:
        translation = Translation(problem, given)
        objection = _objection(translation, {})
        if objection is not None:
            raise loosen.Unsupported(confirm(problem, given, translation, objection))
    except (loosen.Unsupported, loosen.InputError) as error:
        if needs_core:
            raise
        logs.append(LogMessage(LogLevel.WARNING, str(error)))
        return replay
    objection = _objection(translation, options) if options else None
    if objection is not None:
        raise InvalidStep(translation.vocabulary.names.to_own(str(objection)))
    return replay


def _objection(translation: Translation, options: Mapping[str, Any]) -> loosen.InvalidPlan | None:
    try:
        loosen.validate(translation.domain, translation.problem(), translation.plan(),
                        **translate_options(translation, options))
    except loosen.InvalidPlan as error:
        return error
    return None


def _explanation(problem: Problem, given: InputPlan) -> Iterator[LogMessage]:
    """The core's account of an invalid plan, which names the step that destroyed a condition."""
    try:
        translation = Translation(problem, given)
        objection = _objection(translation, {})
    except loosen.Error:
        return
    if objection is not None:
        yield LogMessage(LogLevel.DEBUG, translation.vocabulary.names.to_own(str(objection)))


def _require_epsilon(problem: Problem, given: InputPlan) -> None:
    for pair in crowded(problem, given.steps):
        instance = next((given.steps[point.step].instance for point in reversed(pair) if point.step is not None), None)
        raise InvalidStep(f"{instance or 'a timed effect'} is less than the problem's epsilon of {problem.epsilon} "
                          "from another event", instance)


def _self_overlaps(problem: Problem, given: InputPlan) -> Iterator[LogMessage]:
    """Only warnings: every problem forbids this by default, and Unified Planning's own validator lets it pass."""
    if problem.self_overlapping:
        return
    ends: dict[Any, Any] = {}
    for step in given.steps:
        key = (step.instance.action.name, step.instance.actual_parameters)
        if step.start < ends.get(key, 0):
            yield LogMessage(LogLevel.WARNING, f"{step.instance} overlaps itself, but self_overlapping is False")
        ends[key] = max(step.end, ends.get(key, 0))
