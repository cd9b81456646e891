"""Small random problems with every feature that the translation has to encode."""

import random
from fractions import Fraction

import up_oracle  # noqa: F401  It skips where Unified Planning is absent.
from unified_planning.exceptions import UPConflictingEffectsException, UPTypeError
from unified_planning.model import (ClosedTimeInterval, DurativeAction, EndTiming, Fluent, GlobalStartTiming,
                                    InstantaneousAction, LeftOpenTimeInterval, Object, OpenTimeInterval, Problem,
                                    RightOpenTimeInterval, StartTiming, Variable)
from unified_planning.plans import ActionInstance
from unified_planning.shortcuts import (And, BoolType, Equals, Exists, Forall, Iff, Implies, IntType, Not, Or, RealType,
                                        UserType)

THIRD = Fraction(1, 3)


class RandomTask:
    """A problem without a goal, and random steps for it."""

    def __init__(self, seed, temporal=False):
        self.draw = draw = random.Random(seed)
        self.temporal = temporal
        self.problem = problem = Problem(f"random {seed}")
        self.thing = UserType("Thing")
        self.part = UserType("object", self.thing)
        self.objects = [Object("a", self.thing), Object("A", self.part), Object("start", self.part)]
        problem.add_objects(self.objects)
        self.on = Fluent("on", x=self.thing)
        self.flag = Fluent("and", i=IntType(0, 2))
        self.choice = Fluent("choice", b=BoolType())
        self.link = Fluent("Link", self.thing, x=self.thing)
        # Unified Planning's validator for timed plans does not check bounds.
        self.level = Fluent("level", RealType() if temporal else RealType(Fraction(-1), 2 + THIRD), x=self.thing)
        self.count = Fluent("total-cost", IntType())
        for fluent, default in ((self.on, False), (self.flag, True), (self.choice, False), (self.level, THIRD),
                                (self.link, self.objects[0]), (self.count, 0)):
            problem.add_fluent(fluent, default_initial_value=default)
        problem.set_initial_value(self.on(draw.choice(self.objects)), True)
        problem.set_initial_value(self.link(draw.choice(self.objects)), draw.choice(self.objects))
        for number in range(4):
            self._add_action(f"act {number}", temporal and number > 0)
        if temporal and draw.random() < 0.5:
            time = GlobalStartTiming(draw.choice([2, 7 * THIRD, 9]))
            problem.add_timed_effect(time, *draw.choice([(self.on(self.objects[0]), True), (self.flag(1), False),
                                                         (self.link(self.objects[0]), self.objects[1]),
                                                         (self.level(self.objects[1]), 2 * THIRD)]))
        if not temporal and draw.random() < 0.4:
            each = Variable("each", self.thing)
            problem.add_state_invariant(draw.choice([
                Forall(Implies(self.on(each), self.level(each) < 1), each),
                Exists(self.on(each), each),
                Or(self.flag(0), Not(Equals(self.link(self.objects[0]), self.objects[1]))),
            ]))

    def step(self):
        action = self.draw.choice(self.problem.actions)
        return ActionInstance(action, (self.draw.choice(self.objects), self.draw.choice(self.objects[1:]),
                                       self.draw.randint(0, 1), self.draw.random() < 0.5))

    def goals(self):
        """Conditions without parameters."""
        return [self._condition(self.objects, [0, 1], [True]) for _ in range(4)]

    def _term(self, things):
        term = self.draw.choice(things)
        return self.link(term) if self.draw.random() < 0.2 else term

    def _atom(self, things, numbers, truths):
        choose = self.draw.choice
        return choose([self.on(self._term(things)), self.on(self._term(things)), self.flag(choose(numbers)),
                       self.flag(choose(numbers) + 1), self.choice(choose([*truths, self.on(choose(things))]))])

    def _condition(self, things, numbers, truths, depth=0):
        def inner(more=()):
            return self._condition([*things, *more], numbers, truths, depth + 1)

        each = Variable(f"v{depth}", self.draw.choice([self.thing, self.part]))
        simple = [lambda: self._atom(things, numbers, truths), lambda: Not(self._atom(things, numbers, truths)),
                  lambda: Not(Equals(self._term(things), self._term(things))),
                  lambda: self.level(self._term(things)) <= self.draw.choice([THIRD, 1, self.count + THIRD])]
        compound = [lambda: Or(inner(), inner()), lambda: Iff(inner(), inner()), lambda: Not(And(inner(), inner())),
                    lambda: Exists(inner([each]), each), lambda: Forall(inner([each]), each)]
        return self.draw.choice(simple * 2 + compound * (depth < 2))()

    def _add_action(self, name, durative):
        draw = self.draw
        action = (DurativeAction if durative else InstantaneousAction)(
            name, x=self.thing, y=self.part, n=IntType(0, 1), b=BoolType())
        things, numbers, truths = [action.x, action.y], [action.n], [action.b]
        if durative:
            start, end = StartTiming(), EndTiming()
            if draw.random() < 0.3:
                action.set_left_open_duration_interval(THIRD, 4)
            else:
                action.set_fixed_duration(draw.choice([1, 2, 4 * THIRD, Fraction(5, 7), action.n + THIRD]))
            spans = [start, end, *(interval(start, end) for interval in (
                ClosedTimeInterval, OpenTimeInterval, LeftOpenTimeInterval, RightOpenTimeInterval))]
            action.add_condition(draw.choice(spans), self._condition(things, numbers, truths))
        elif draw.random() < 0.7:
            action.add_precondition(self._condition(things, numbers, truths))
        for _ in range(draw.randint(1, 3)):
            try:
                self._add_effect(action, [draw.choice([start, end])] if durative else [], things, numbers, truths)
            except (UPConflictingEffectsException, UPTypeError):
                continue
        self.problem.add_action(action)

    def _add_effect(self, action, timing, things, numbers, truths):
        draw, each = self.draw, Variable("each", self.part)
        quantified = not timing and draw.random() < 0.15
        target = each if quantified else draw.choice(things)
        keywords = {"forall": [each]} if quantified else {}
        if draw.random() < 0.3:
            keywords["condition"] = self._condition([*things, target], numbers, truths, 1)
        # The timed validator of release 1.3 loses an effect whose arguments are computed.
        index = action.n if self.temporal else draw.choice([action.n, action.n + 1])
        effects = [
            (action.add_effect, self.on(target), draw.random() < 0.6),
            (action.add_effect, self.on(target), self._condition(things, numbers, truths, 1)),
            (action.add_effect, self.flag(index), draw.choice([False, action.b])),
            (action.add_effect, self.choice(action.b), True),
            (action.add_effect, self.link(draw.choice([target, action.x])), self._term([*things, target])),
            (action.add_increase_effect, self.level(target), 2 * THIRD),
            (action.add_decrease_effect, self.level(target), 1),
            (action.add_increase_effect, self.count, action.n),
        ]
        # Release 1.0 corrupts its environment if an effect's variable is not among the fluent's arguments.
        add, fluent, value = draw.choice([effect for effect in effects if not quantified or "each" in str(effect[1])])
        add(*timing, fluent, value, **keywords)
