"""loosen as engines of Unified Planning: the validator and repairer "loosen", and the meta-engine "loosen[planner]"."""

from __future__ import annotations

import dataclasses
import time
from collections.abc import Callable
from fractions import Fraction
from typing import IO, Any

from unified_planning.engines import Engine, MetaEngine
from unified_planning.engines.mixins import OneshotPlannerMixin, PlanRepairerMixin, PlanValidatorMixin
from unified_planning.engines.mixins.oneshot_planner import OptimalityGuarantee
from unified_planning.engines.results import (POSITIVE_OUTCOMES, LogLevel, LogMessage, PlanGenerationResult,
                                              PlanGenerationResultStatus, ValidationResult, ValidationResultStatus)
from unified_planning.environment import Environment, get_environment
from unified_planning.model import Problem, ProblemKind
from unified_planning.plans import Plan, PlanKind

import loosen

from ..errors import warn
from . import features
from .commands import require_command, run, time_limit
from .metrics import is_worse, metric_of
from .outcome import require_plan_kind
from .replay import Replay
from .steps import PLAN_KINDS, InputPlan
from .validation import ENGINE_NAME, validate

# The share of the time left that the search gets. The rest is for translating the problem and checking the result.
_SEARCH_SHARE = 0.8
# With fewer seconds left than this, translating alone might overrun the timeout.
_LEAST_TIME = 0.05


class Validator(Engine, PlanValidatorMixin):
    """The plan validator "loosen". Its parameters are the options of `validate`."""

    def __init__(self, **options: Any) -> None:
        Engine.__init__(self)
        PlanValidatorMixin.__init__(self)
        # The problem brings its environment, but Unified Planning's own validators take one as a parameter.
        self._options = {name: value for name, value in options.items() if name != "environment"}

    @property
    def name(self) -> str:
        """The name under which the engine is registered."""
        return ENGINE_NAME

    @staticmethod
    def supported_kind() -> ProblemKind:
        """The features that loosen supports."""
        return features.supported_kind()

    @staticmethod
    def supports(problem_kind: ProblemKind) -> bool:
        """Whether loosen supports all these features."""
        return bool(problem_kind.features <= features.supported_kind().features)

    @staticmethod
    def supports_plan(plan_kind: PlanKind) -> bool:
        """Whether the plan is sequential, time-triggered or a partial order."""
        return plan_kind in PLAN_KINDS

    def _validate(self, problem: Problem, plan: Plan) -> ValidationResult:
        try:
            return validate(problem, plan, **self._options)
        except loosen.Unsupported as error:
            return ValidationResult(ValidationResultStatus.UNKNOWN, self.name, [LogMessage(LogLevel.ERROR, str(error))])


class Repairer(Validator, PlanRepairerMixin):
    """The engine "loosen", which is a plan repairer too. As that, its parameters are the options of `repair`.

    It returns a plan of the kind that it was given, or a `TimeTriggeredPlan` if the problem needs one.
    """

    def __init__(self, **options: Any) -> None:
        Validator.__init__(self, **options)
        PlanRepairerMixin.__init__(self)

    @staticmethod
    def is_plan_repairer() -> bool:
        """True. Without this, the answer of `Engine` would come first."""
        return True

    @staticmethod
    def satisfies(optimality_guarantee: OptimalityGuarantee) -> bool:
        """It keeps a plan near the old one, which says nothing of the metric."""
        return bool(optimality_guarantee == OptimalityGuarantee.SATISFICING)

    def _repair(self, problem: Problem, plan: Plan) -> PlanGenerationResult:
        statuses = PlanGenerationResultStatus
        options = dict(self._options)
        kind = options.pop("kind", None)
        try:
            outcome = run("repair", problem, plan, **options)
            mended = outcome.plan(kind or (None if outcome.result.temporal else plan.kind))
        except (loosen.NoRepair, loosen.Unsupported) as error:
            status = statuses.UNSUPPORTED_PROBLEM
            if isinstance(error, loosen.NoRepair):
                status = statuses.UNSOLVABLE_PROVEN if error.proved else statuses.UNSOLVABLE_INCOMPLETELY
            return PlanGenerationResult(status, None, self.name, log_messages=[LogMessage(LogLevel.ERROR, str(error))])
        return PlanGenerationResult(statuses.SOLVED_SATISFICING, mended, self.name,
                                    metrics={"distance": str(outcome.result.metrics.distance)},
                                    log_messages=[LogMessage(LogLevel.INFO, str(outcome.result))])


class Improver(MetaEngine, OneshotPlannerMixin):
    """The meta-engine "loosen[planner]": it runs a one-shot planner, and then loosen on its plan.

    The parameter `loosen` is a dict of `command` ("improve" by default), `kind` (by default that of the planner's
    plan) and the command's options. All other parameters go to the planner. Where loosen cannot handle the plan, has no
    time left or would worsen the metric unasked, the planner's plan is returned with a warning in the log messages.
    """

    def __init__(self, *args: Any, **params: Any) -> None:
        self._options = dict(params.pop("loosen", None) or {})
        self._command = self._options.pop("command", "improve")
        self._kind = self._options.pop("kind", None)
        self._keep_metric = self._options.pop("keep_metric", None)
        if self._keep_metric is None:
            # The engine may add a `minimize` of its own, which is no wish of the user's.
            self._keep_metric = self._options.get("minimize") is None and self._options.get("max_cost") is None
        # Now, so that a misspelling does not cost the planner's run.
        require_command(self._command, self._options)
        require_plan_kind(self._kind)
        MetaEngine.__init__(self, *args, **params)
        OneshotPlannerMixin.__init__(self)

    @property
    def name(self) -> str:
        """The name, with the planner's."""
        return f"{ENGINE_NAME}[{self.engine.name}]"

    @staticmethod
    def is_compatible_engine(engine: type[Engine]) -> bool:
        """Whether the engine is a one-shot planner."""
        return bool(engine.is_oneshot_planner())

    @staticmethod
    def satisfies(optimality_guarantee: OptimalityGuarantee) -> bool:
        """Optimality is never promised beforehand; a result keeps the planner's claim where it still holds."""
        return bool(optimality_guarantee == OptimalityGuarantee.SATISFICING)

    @classmethod
    def get_credits(cls, **params: Any) -> Any:
        """The planner's credits."""
        return cls._engine_class.get_credits(**{name: value for name, value in params.items() if name != "loosen"})

    def destroy(self) -> None:
        """Frees the planner."""
        self.engine.destroy()

    @staticmethod
    def _supported_kind(engine: type[Engine]) -> ProblemKind:
        # What loosen lacks is still solved, by the planner alone.
        return engine.supported_kind()

    @staticmethod
    def _supports(problem_kind: ProblemKind, engine: type[Engine]) -> bool:
        return bool(engine.supports(problem_kind))

    def _solve(self, problem: Problem, heuristic: Callable[..., Any] | None = None, timeout: float | None = None,
               output_stream: IO[str] | None = None) -> PlanGenerationResult:
        return self._solve_with_params(problem, heuristic, timeout, output_stream)

    def _solve_with_params(self, problem: Problem, heuristic: Callable[..., Any] | None = None,
                           timeout: float | None = None, output_stream: IO[str] | None = None,
                           **further: Any) -> PlanGenerationResult:
        began = time.monotonic()
        found = self.engine.solve(problem, heuristic, timeout, output_stream, **further)
        found = dataclasses.replace(found, engine_name=self.name)
        if found.status not in POSITIVE_OUTCOMES or found.plan is None:
            return found
        options = dict(self._options)
        if timeout is not None:
            left = timeout - (time.monotonic() - began)
            if left < _LEAST_TIME:
                return self._unchanged(found, "no time is left")
            options["time_limit"] = min(time_limit(options), left * _SEARCH_SHARE)
        try:
            return self._improved(problem, found, options)
        except loosen.InvalidOption:
            raise
        except (loosen.Error, RuntimeError) as error:
            # A RuntimeError is a fault in loosen, which is no reason to lose a plan.
            return self._unchanged(found, str(error))

    def _improved(self, problem: Problem, found: PlanGenerationResult, options: dict[str, Any]) -> PlanGenerationResult:
        features.require_supported(problem)
        kind, metric = self._kind or found.plan.kind, metric_of(problem)
        if self._command == "improve" and kind == PlanKind.SEQUENTIAL_PLAN:
            # A sequence gains nothing from steps that could overlap.
            options["minimize"] = options.get("minimize") or "cost"
        outcome = run(self._command, problem, found.plan, keep_metric=self._keep_metric, **options)
        plan = outcome.plan(kind)
        before, after = _metric_value(problem, found.plan), _metric_value(problem, plan)
        if self._keep_metric and not self._has_constraints:
            if metric is not None and before is not None and (after is None or is_worse(metric, after, before)):
                return self._unchanged(found, f"the result is worse under the metric '{metric}'")
            timed = kind == found.plan.kind == PlanKind.TIME_TRIGGERED_PLAN
            if metric is None and timed and _makespan(plan) > _makespan(found.plan):
                return self._unchanged(found, "the result takes longer")
        # A claim of optimality is about the metric's value, and holds only for the same value.
        same_value = before is not None and after == before
        status = found.status if same_value else PlanGenerationResultStatus.SOLVED_SATISFICING
        logs = [LogMessage(LogLevel.WARNING, warning) for warning in outcome.result.warnings]
        return dataclasses.replace(found, status=status, plan=plan, log_messages=[*(found.log_messages or ()), *logs])

    @property
    def _has_constraints(self) -> bool:
        return any(self._options.get(name) is not None for name in ("constraints", "non_concurrent"))

    def _unchanged(self, found: PlanGenerationResult, reason: str) -> PlanGenerationResult:
        message = f"loosen returns the planner's plan unchanged: {reason}"
        if self._has_constraints:
            warn(f"{message}; it may break your constraints", loosen.DroppedConstraint)
        return dataclasses.replace(found, log_messages=[*(found.log_messages or ()),
                                                        LogMessage(LogLevel.WARNING, message)])


def _makespan(plan: Plan) -> Fraction:
    return max((start + (duration or 0) for start, _, duration in plan.timed_actions), default=Fraction(0))


def _metric_value(problem: Problem, plan: Plan) -> Fraction | None:
    metric = metric_of(problem)
    if metric is None or (metric.is_minimize_makespan() and plan.kind != PlanKind.TIME_TRIGGERED_PLAN):
        return None
    given = InputPlan(problem, plan)
    return Replay(problem, given.steps, timed=given.timed, rounded=True).metric_value()


def register(environment: Environment | None = None) -> None:
    """Adds the engines to an environment's factory; by default to the global one, as importing `loosen.up` does.

    The validator and repairer comes last in the order of preference. The meta-engine is used only when it is named.
    """
    factory = get_environment(environment).factory
    if ENGINE_NAME in factory.engines:
        return
    factory.add_engine(ENGINE_NAME, __name__, Repairer.__name__)
    preferred = list(factory.preference_list)
    factory.add_meta_engine(ENGINE_NAME, __name__, Improver.__name__)
    factory.preference_list = preferred
