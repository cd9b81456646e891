"""Small problems for the tests."""

from fractions import Fraction

import up_oracle  # noqa: F401  It skips where Unified Planning is absent.
from unified_planning.environment import get_environment
from unified_planning.model import DurativeAction, EndTiming, Fluent, InstantaneousAction, Object, Problem, StartTiming
from unified_planning.plans import ActionInstance, SequentialPlan, TimeTriggeredPlan


class Errands:
    """Two robots can each do either of two jobs. No name is one that PDDL could take as it is."""

    def __init__(self, environment=None):
        environment = get_environment(environment)
        types, make = environment.type_manager, environment.expression_manager
        self.robot, job = types.UserType("Robot"), types.UserType("object")
        self.robots = [Object(name, self.robot, environment) for name in ("R", "r")]
        self.jobs = [Object(name, job, environment) for name in ("1", "job #2")]
        ready = Fluent("not", types.BoolType(), environment=environment, robot=self.robot)
        self.done = Fluent("Done", types.BoolType(), environment=environment, job=job)
        self.rest = InstantaneousAction("Rest", _env=environment, robot=self.robot)
        self.rest.add_precondition(make.Not(ready(self.rest.robot)))
        self.rest.add_effect(ready(self.rest.robot), True)
        self.work = InstantaneousAction("do work", _env=environment, robot=self.robot, job=job)
        self.work.add_precondition(ready(self.work.robot))
        self.work.add_effect(ready(self.work.robot), False)
        self.work.add_effect(self.done(self.work.job), True)
        self.problem = Problem("Errands!", environment)
        self.problem.add_objects(self.robots + self.jobs)
        self.problem.add_fluent(ready, default_initial_value=True)
        self.problem.add_fluent(self.done, default_initial_value=False)
        self.problem.add_actions([self.rest, self.work])
        for each in self.jobs:
            self.problem.add_goal(self.done(each))
        first, second = self.robots
        #: One robot does everything.
        self.alone = SequentialPlan([ActionInstance(self.work, (first, self.jobs[0])),
                                     ActionInstance(self.rest, (first,)),
                                     ActionInstance(self.work, (first, self.jobs[1]))])
        #: Each does one job.
        self.shared = SequentialPlan([ActionInstance(self.work, (first, self.jobs[0])),
                                      ActionInstance(self.work, (second, self.jobs[1]))])


def problem_of(fluents, actions, goals=()):
    """`fluents` has each fluent's initial value, or None."""
    problem = Problem()
    for fluent, value in fluents.items():
        problem.add_fluent(fluent, default_initial_value=value)
    problem.add_actions(actions)
    for goal in goals:
        problem.add_goal(goal)
    return problem


def action(name, needs=(), sets=(), adds=()):
    result = InstantaneousAction(name)
    for condition in needs:
        result.add_precondition(condition)
    for fluent, value in sets:
        result.add_effect(fluent, value)
    for fluent, amount in adds:
        result.add_increase_effect(fluent, amount)
    return result


def durative(name, duration, needs=(), sets=()):
    """It needs at its start, and sets at its end."""
    result = DurativeAction(name)
    result.set_fixed_duration(duration)
    for condition in needs:
        result.add_condition(StartTiming(), condition)
    for fluent, value in sets:
        result.add_effect(EndTiming(), fluent, value)
    return result


def sequence(*actions):
    return SequentialPlan([ActionInstance(each) for each in actions])


def timed(*entries):
    return TimeTriggeredPlan([(Fraction(start), ActionInstance(each), None if duration is None else Fraction(duration))
                              for start, each, duration in entries])


def times(plan):
    """The start and duration of each action of a timed plan, by name."""
    return {instance.action.name: (start, duration) for start, instance, duration in plan.timed_actions}


def arc_count(plan):
    return sum(map(len, plan.get_adjacency_list.values()))
