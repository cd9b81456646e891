"""Exact times for a result.

loosen's schedule is valid PDDL 2.1 in whole millionths. Unified Planning asks for three things more: durations that are
exact, such as 10/3; no two steps that assign one state variable at the same time, even if they agree; and
`problem.epsilon` between any two distinct times, dependent or not. Where the schedule falls short, the result's
constraints become a simple temporal network over exact durations, and points are moved apart until nothing is left to
mend. Steps only ever move later, mostly by an epsilon.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from unified_planning.model import DurativeAction, Problem
from unified_planning.plans import ActionInstance

import loosen

from .options import MILLION
from .replay import Point, Replay, timed_effects
from .steps import InvalidStep, TimedStep


class Inseparable(loosen.Inexpressible):
    """The result forces two points that assign one atom to coincide."""


def _exact(time: float) -> Fraction:
    return Fraction(round(Fraction(time) * MILLION), MILLION)


class _Network:
    """The earliest starts under constraints of the form "this point is at least so much later than that one"."""

    def __init__(self, lengths: Sequence[Fraction]) -> None:
        self._lengths = lengths
        self._origin = len(lengths)
        self._arcs: list[list[tuple[int, Fraction]]] = [[] for _ in range(len(lengths) + 1)]
        self.starts = [Fraction(0)] * (len(lengths) + 1)

    def time(self, point: Point) -> Fraction:
        """When the point happens."""
        node, offset = self._locate(point)
        return self.starts[node] + offset

    def order(self, first: Point, second: Point, gap: Fraction) -> bool:
        """Keeps `second` at least `gap` after `first`. If it cannot, it changes nothing and returns False."""
        (source, source_offset), (target, target_offset) = self._locate(first), self._locate(second)
        weight = source_offset + gap - target_offset
        moved: dict[int, Fraction] = {}
        pending = deque([(target, self.starts[source] + weight)])
        while pending:
            node, start = pending.popleft()
            if start <= moved.get(node, self.starts[node]):
                continue
            # The network was consistent, so a positive cycle passes through the new arc. Time 0 cannot move.
            if node in (source, self._origin):
                return False
            moved[node] = start
            pending.extend((successor, start + distance) for successor, distance in self._arcs[node])
        for node, start in moved.items():
            self.starts[node] = start
        self._arcs[source].append((target, weight))
        return True

    def _locate(self, point: Point) -> tuple[int, Fraction]:
        if point.step is None:
            return self._origin, point.time
        return point.step, self._lengths[point.step] * point.at_end


def crowded(problem: Problem, steps: Sequence[TimedStep]) -> list[tuple[Point, Point]]:
    """Neighbouring points at distinct times that are less than `problem.epsilon` apart, the earlier one first."""
    if not problem.epsilon:
        return []
    fixed = {Fraction(0), *(time for time, _ in timed_effects(problem))}
    points = {time: [Point(None, time=time)] for time in fixed}
    for index, step in enumerate(steps):
        points.setdefault(step.start, []).append(Point(index))
        if step.durative:
            points.setdefault(step.end, []).append(Point(index, at_end=True))
    times = sorted(points)
    return [(points[earlier][0], point) for earlier, later in zip(times, times[1:])
            if later - earlier < problem.epsilon for point in points[later]]


def _constraints(problem: Problem, result: loosen.Result) -> Iterator[tuple[Point, Point, Fraction]]:
    """All that binds an execution of the result. Steps that must not overlap keep the order of its schedule."""
    index = {step.id: place for place, step in enumerate(result.steps)}
    fixed = {_exact(float(time)): time for time, _ in timed_effects(problem)}

    def point(step: int, name: str) -> Point:
        return Point(index[step], at_end=name == "end")

    def at(time: float) -> Point:
        return Point(None, time=fixed.get(_exact(time), _exact(time)))

    for step in result.steps:
        if step.release:
            yield at(step.release), point(step.id, "start"), Fraction(0)
        if step.deadline is not None:
            yield point(step.id, "end"), at(step.deadline), Fraction(0)
    for timed in result.timed_orderings:
        if timed.relation == "after":
            yield at(timed.time), point(timed.step, timed.point), _exact(timed.gap)
        else:
            yield point(timed.step, timed.point), at(timed.time), _exact(timed.gap)
    # In the order of time, few arcs move a step that has successors already.
    for arc in sorted(result.orderings, key=lambda arc: result.step(arc.before).start):
        yield point(arc.before, arc.from_point), point(arc.after, arc.to_point), _exact(arc.gap)
    for group in result.coincident:
        for one, other in zip(group, [*group[1:], group[0]]):
            yield point(*one), point(*other), Fraction(0)
    if result.non_concurrent is None:
        raise loosen.Inexpressible("too many steps must not overlap to give the result exact times")
    for pair in result.non_concurrent:
        first, second = sorted(map(result.step, pair), key=lambda step: (step.start, step.end))
        gap = min(_exact(result.epsilon), _exact(second.start) - _exact(first.end))
        yield point(first.id, "end"), point(second.id, "start"), gap * (result.temporal or first.duration == 0)


def exact_schedule(problem: Problem, result: loosen.Result, instances: Mapping[int, ActionInstance],
                   given: Mapping[int, Fraction]) -> list[TimedStep]:
    """The result's steps at times that are valid for the problem. `given` has the input's durations by id."""
    steps = [TimedStep(instances[step.id], _exact(step.start),
                       _exact(step.duration) * isinstance(instances[step.id].action, DurativeAction))
             for step in result.steps]
    try:
        replay = Replay(problem, steps, timed=True, rounded=True)
        durations = list(replay.durations)
        for place, step in enumerate(result.steps):
            # A duration that the action leaves open was the planner's choice, and is restored from its rounding.
            if step.id in given and durations[place] == steps[place].duration == _exact(float(given[step.id])):
                durations[place] = given[step.id]
        rounded = durations != [step.duration for step in steps] or any(
            time != _exact(float(time)) for time, _ in timed_effects(problem))
        if rounded or replay.clashes or crowded(problem, steps):
            steps = _retime(problem, result, steps, durations)
        Replay(problem, steps, timed=True)
    except InvalidStep as fault:
        raise loosen.Inexpressible(f"found no exact times for the result: {fault}") from None
    return steps


def _retime(problem: Problem, result: loosen.Result, steps: list[TimedStep],
            durations: list[Fraction]) -> list[TimedStep]:
    # An instantaneous step has the length that `durations=` gave it, though the plan shows only its start.
    network = _Network([duration if step.durative else _exact(planned.duration)
                        for step, duration, planned in zip(steps, durations, result.steps)])
    if not all(network.order(*constraint) for constraint in _constraints(problem, result)):
        raise loosen.Inexpressible("the result's orderings hold only with rounded durations")
    gap = max(_exact(result.epsilon), Fraction(problem.epsilon or 0))
    # Each round orders some pairs of points for good, so the loop ends.
    while True:
        steps = [TimedStep(step.instance, start, duration)
                 for step, start, duration in zip(steps, network.starts, durations)]
        close = crowded(problem, steps)
        clashes = Replay(problem, steps, timed=True, rounded=True).clashes
        if not close and not clashes:
            return steps
        for first, second in close:
            if 0 < network.time(second) - network.time(first) < problem.epsilon and not (
                    network.order(first, second, problem.epsilon) or network.order(second, first, Fraction(0))):
                raise loosen.Inexpressible(f"found no times that keep the problem's epsilon of {problem.epsilon}")
        for points in clashes:
            _part(network, points, gap)


def _part(network: _Network, points: list[Point], gap: Fraction) -> None:
    """Moves each point on until it shares its time with none of those before it."""
    taken: dict[Fraction, Point] = {}
    for point in points:
        while (other := taken.get(network.time(point))) and network.time(other) == network.time(point):
            if not (network.order(other, point, gap) or network.order(point, other, gap)):
                raise Inseparable("found no times at which no two steps assign one atom at once")
        taken[network.time(point)] = point
