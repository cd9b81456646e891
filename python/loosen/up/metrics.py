"""What a problem's quality metric asks of a changed plan."""

from __future__ import annotations

from fractions import Fraction

from unified_planning.model import FNode, PlanQualityMetric, Problem

from .effects import fluents_in
from .replay import Replay


def metric_of(problem: Problem) -> PlanQualityMetric | None:
    """The problem's quality metric, if it has one."""
    return next(iter(problem.quality_metrics), None)


def is_cost(metric: PlanQualityMetric | None) -> bool:
    """Whether the metric is what loosen calls the cost: that of the actions, or their number."""
    return metric is not None and (metric.is_minimize_action_costs() or metric.is_minimize_sequential_plan_length())


def is_length(metric: PlanQualityMetric | None) -> bool:
    """Whether the metric is the number of steps."""
    return metric is not None and metric.is_minimize_sequential_plan_length()


def is_worse(metric: PlanQualityMetric, value: Fraction, than: Fraction) -> bool:
    """Whether the first value of the metric is worse than the second."""
    maximised = metric.is_maximize_expression_on_final_state() or metric.is_oversubscription()
    return value < than if maximised else value > than


def ignores_order(problem: Problem, metric: PlanQualityMetric) -> bool:
    """Whether the metric is sure to have one value for all orders of the same steps."""
    if not metric.is_minimize_action_costs():
        return bool(metric.is_minimize_sequential_plan_length())
    static = problem.get_static_fluents()
    costs = (metric.get_action_cost(action) for action in problem.actions)
    return all(node.fluent() in static for cost in costs if cost is not None for node in fluents_in(cost))


def read_at_end(metric: PlanQualityMetric | None) -> list[FNode]:
    """The expressions that the metric reads in the final state. A plan that leaves one undefined is invalid."""
    if metric is not None and metric.is_oversubscription():
        return list(metric.goals)
    return [metric.expression] if metric is not None and hasattr(metric, "expression") else []


def goals_that_keep_metric(problem: Problem, replay: Replay, *, final_value: bool) -> list[FNode]:
    """Goals that the replayed plan meets, and under which a metric on the final state cannot get worse.

    Soft goals are always kept: without them, the best plan is often the empty one. A bound on a numeric expression is
    added only with `final_value`.
    """
    metric, make = metric_of(problem), problem.environment.expression_manager
    if metric is None:
        return []
    if metric.is_oversubscription():
        return [goal if gain > 0 else make.Not(goal) for goal, gain in metric.goals.items()
                if gain != 0 and replay.state.evaluate(goal, {}) == (gain > 0)]
    value = replay.metric_value()
    if final_value and value is not None and metric.is_minimize_expression_on_final_state():
        return [make.LE(metric.expression, value)]
    if final_value and value is not None and metric.is_maximize_expression_on_final_state():
        return [make.GE(metric.expression, value)]
    return []
