"""A function for each command that works on the plans of one task."""
import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, SupportsFloat

from . import _native
from .comparison import Comparison
from .errors import warn
from .inputs import Source
from .listings import Lines, Plan
from .model import Action, Deviation, Progress, Validation
from .result import Result
from .risk import Risk
from .running import Event, Run
from .supervisor import Supervisor
from .trajectory import States

Durations = Source | Mapping[Any, SupportsFloat] | Callable[[Action], SupportsFloat | None]
OnProgress = Callable[[Progress], object]


def _result(command: str, arguments: Mapping[str, Any]) -> Result:
    return Run(command, arguments).finish(lambda job: Result(job.take_report()))


def _validation(metric: float | None, cost: float, verdict: str) -> Validation:
    fields = json.loads(verdict)
    metrics = fields["metrics"]
    deviations = tuple(Deviation(one["step"], Action(one["action"]), one["duration"], one["planned"])
                       for one in fields.get("deviations", ()))
    return Validation(metrics["steps"], fields["format"], metric, tuple(fields["warnings"]), cost,
                      float(metrics["makespan"]), deviations, verdict)


def deorder(domain: Source, problem: Source, plan: Plan, *,
            method: Literal["prf", "vpc", "kk", "mld", "blocks"] | None = None,
            minimize: Literal["makespan", "orderings"] | None = None,
            prune: bool = False, keep_metric: bool = False, margin: float | None = None,
            durations: Durations | None = None, non_concurrent: Lines | None = None,
            constraints: Lines | None = None, epsilon: float | None = None, strict: bool = False,
            reading: Literal["first", "last", "all"] | None = None,
            time_limit: float = 10, threads: int | None = None, seed: int = 0,
            work_limit: int | None = None, without: str | Iterable[str] | None = None, stats: bool = False,
            progress: OnProgress | None = None, stop: Event | None = None) -> Result:
    """Removes the orderings that a plan does not need, then schedules it.

    An input is a path, an open file, or a text. A string, or bytes, is text if it has a line break, or if it is a
    form, a timed step or JSON and no file has that name. `Text` settles any doubt.

    Args:
        domain, problem: The task, in PDDL.
        plan: A plan or a planner's log. Also a `Result`, a dict in its JSON format, or a list of steps such as
            "(move a b)", "move a b", ("move", "a", "b") or (start, "move a b", duration).
        method: One that needs no search; the default is "prf".
        minimize: Search for the best deordering instead. Only with this may the problem's metric get worse.
        prune: First remove the steps that the goal does not need.
        keep_metric: The problem's metric gets no worse, even with `minimize`.
        margin: Keep every deadline even if all steps take this share longer, such as 0.1.
        durations: How long instantaneous actions last: "unit", "cost", "written", a table, a dict such as
            {"load": 2, "(drive * a b)": 7}, or a function that is asked once about each `Action`. Every step needs
            one. A plan that states them keeps its own; otherwise the default is "unit".
        non_concurrent: Steps that must not overlap, as a file or a list of lines such as "load unload". A `Path` or a
            `Text` in the list is a whole file.
        constraints: The same for lines such as "release load 8", "deadline unload 20", "forbid (go a b)" and
            "resource cranes 2 load".
        epsilon: The least time between conflicting starts and ends of steps; by default 0.002, or 0.001 if VAL needs -t
            for the input.
        strict: Raise `StrictWarning` at a warning.
        reading: What counts in a text with several lists of steps. Without it, such a text is an error.
        time_limit: Seconds, after which a search gives its best result.
        threads: The default is the available cores, at most 8.
        seed: With one thread, a search that ends in a proof gives the same result for the same seed.
        work_limit: Also stop after this much work. With one thread and enough time, the result is then always the same.
        without: Techniques to switch off, such as ["annealing"].
        stats: Fill `Result.stats` with what each technique has done.
        progress: Called with a `Progress` when a search has a better result or bound.
        stop: A `threading.Event`. Once it is set, a search gives its best result.

    Raises:
        Error: One of its subclasses, with the file, line and cause.
        KeyboardInterrupt: On Ctrl-C. If that came during the search, its attribute `result` is the best so far.
    """
    return _result("deorder", locals())


def reorder(domain: Source, problem: Source, plan: Plan, *, minimize: Literal["makespan", "orderings"] | None = None,
            prune: bool = False, keep_metric: bool = False, margin: float | None = None,
            durations: Durations | None = None, non_concurrent: Lines | None = None,
            constraints: Lines | None = None, epsilon: float | None = None, strict: bool = False,
            reading: Literal["first", "last", "all"] | None = None,
            time_limit: float = 10, threads: int | None = None, seed: int = 0,
            work_limit: int | None = None, without: str | Iterable[str] | None = None, stats: bool = False,
            progress: OnProgress | None = None, stop: Event | None = None) -> Result:
    """Searches all valid orders of the plan's steps for the best, by default the shortest.

    `deorder` describes the arguments.
    """
    return _result("reorder", locals())


def schedule(domain: Source, problem: Source, plan: Plan, *,
             prune: bool = False, keep_metric: bool = False, margin: float | None = None,
             durations: Durations | None = None, non_concurrent: Lines | None = None,
             constraints: Lines | None = None, epsilon: float | None = None, strict: bool = False,
             reading: Literal["first", "last", "all"] | None = None,
             time_limit: float = 10, threads: int | None = None, seed: int = 0,
             work_limit: int | None = None, without: str | Iterable[str] | None = None, stats: bool = False,
             progress: OnProgress | None = None, stop: Event | None = None) -> Result:
    """Finds the shortest execution of the order as given. `deorder` describes the arguments."""
    return _result("schedule", locals())


def improve(domain: Source, problem: Source, plan: Plan, *,
            minimize: Literal["metric", "makespan", "cost", "orderings"] | None = None,
            change: Literal["steps", "arguments"] = "steps", max_cost: float | None = None,
            prune: bool = False, keep_metric: bool = False, margin: float | None = None,
            durations: Durations | None = None, non_concurrent: Lines | None = None,
            constraints: Lines | None = None, epsilon: float | None = None, strict: bool = False,
            reading: Literal["first", "last", "all"] | None = None,
            time_limit: float = 10, threads: int | None = None, seed: int = 0,
            work_limit: int | None = None, without: str | Iterable[str] | None = None, stats: bool = False,
            progress: OnProgress | None = None, stop: Event | None = None) -> Result:
    """Searches for a better plan with other steps. `deorder` describes the other arguments.

    Args:
        minimize: By default the problem's metric, in its own direction, or without one the makespan.
        change: With "arguments", every step keeps its action and may get other objects.
        max_cost: Keep the cost within this many times the input's, such as 1.1.
        durations: A function is also asked about the actions that might be added, as far as time allows. It does
            not add one that gets None.
    """
    return _result("improve", locals())


def repair(domain: Source, problem: Source, plan: Plan, *,
           minimize: Literal["distance", "metric", "makespan", "cost"] | None = None, margin: float | None = None,
           durations: Durations | None = None, non_concurrent: Lines | None = None,
           constraints: Lines | None = None, epsilon: float | None = None, strict: bool = False,
           reading: Literal["first", "last", "all"] | None = None,
           time_limit: float = 10, threads: int | None = None, seed: int = 0,
           work_limit: int | None = None, without: str | Iterable[str] | None = None, stats: bool = False,
           progress: OnProgress | None = None, stop: Event | None = None) -> Result:
    """Finds a valid plan near one that may be invalid or empty, or a result for an earlier version of the problem.

    A valid plan comes back as it is. `deorder` and `improve` describe the other arguments.

    Args:
        minimize: By default `Metrics.distance`. With another objective, it goes on as `improve` does.

    Raises:
        NoRepair: If it finds no plan. That says whether there is none, and which goals are out of reach.
    """
    return _result("repair", locals())


def validate(domain: Source, problem: Source, plan: Plan, *,
             durations: Durations | None = None, non_concurrent: Lines | None = None,
             constraints: Lines | None = None, epsilon: float | None = None, strict: bool = False,
             reading: Literal["first", "last", "all"] | None = None, audit: bool = False) -> Validation:
    """Checks a sequential, timed or partial-order plan. `deorder` describes the other arguments.

    Args:
        audit: The plan is the log of a real run, whose steps lasted as it says, whatever the domain allows.

    Raises:
        InvalidPlan: With the step that fails, its line and each unmet condition.
    """
    return Run("validate", locals()).finish(lambda job: _validation(*job.take_validation()))


def states(domain: Source, problem: Source, plan: Plan, *, after: int | None = None, at: float | None = None,
           durations: Durations | None = None, strict: bool = False,
           reading: Literal["first", "last", "all"] | None = None, audit: bool = False) -> States:
    """What each step changes, and the problem that is left. The plan need not reach the goal.

    If a step fails, the run ends there with a warning, and has its `failure`. `deorder` and `validate` describe the
    other arguments.

    Args:
        after: Stop just after the step with this id; 0 is the start.
        at: Stop at this time, after the steps that end then and before those that start.

    Raises:
        InvalidPlan: If a step fails before `after` or `at`, or with `strict` at all.
    """
    call = Run("states", locals())
    run = call.finish(lambda job: States(*job.take_states()))
    if run.failure is not None:
        call.reader.explain(run.failure)
        if strict:
            raise run.failure
        warn(str(run.failure))
    return run


def show(domain: Source, problem: Source, plan: Plan, *, strict: bool = False) -> Result:
    """A stored result, unchanged, once it has been checked against its task.

    Unlike one of `Result.from_json`, its page and its picture have its goals, fluents and idle agents. Any other plan
    is given in its own order. `deorder` describes the arguments.
    """
    return _result("show", locals())


def dispatch(domain: Source, problem: Source, plan: Plan, *, recover: bool = False, journal: bool = False,
             durations: Durations | None = None, non_concurrent: Lines | None = None,
             constraints: Lines | None = None, epsilon: float | None = None, strict: bool = False,
             reading: Literal["first", "last", "all"] | None = None,
             time_limit: float = 10, threads: int | None = None, seed: int = 0) -> Supervisor:
    """A `Supervisor` for a result, which is first checked against its task. Any other plan is deordered.

    `deorder` describes the other arguments.

    Args:
        recover: After a setback, repair the rest of the plan with other steps.
        journal: Record the run; see `Supervisor.take_journal`.
        durations: A function is asked only about the plan's own actions, and a repair then adds no others.
        time_limit: For each repair.
    """
    return Run("dispatch", locals()).finish(lambda job: Supervisor(job.take_supervisor()))


def simulate(domain: Source, problem: Source, plan: Plan, *, runs: int = 1000, noise: float | None = None,
             failures: float = 0, delay: Mapping[int, float] | None = None, fail: Iterable[int] | None = None,
             recover: bool = False, durations: Durations | None = None, non_concurrent: Lines | None = None,
             constraints: Lines | None = None, epsilon: float | None = None, strict: bool = False,
             reading: Literal["first", "last", "all"] | None = None,
             time_limit: float = 10, threads: int | None = None, seed: int = 0, stop: Event | None = None) -> Risk:
    """Runs a plan many times through a `Supervisor`. `dispatch` describes the other arguments.

    Args:
        noise: A step takes from 1 / `noise` to `noise` times its planned duration. The default is 2, or 1 with
            `delay` or `fail`.
        failures: The chance that a step fails. It has then changed nothing.
        delay: By id: how much longer a step takes in every run.
        fail: The ids of steps that fail in every run.
        stop: A `threading.Event`. Once it is set, the runs so far count.
    """
    return Run("simulate", locals()).finish(lambda job: Risk(job.take_risk()))


def compare(domain: Source, problem: Source, *plans: Plan, methods: str | Iterable[str] | None = None,
            change: Literal["steps", "arguments"] | None = None, max_cost: float | None = None,
            prune: bool = False, keep_metric: bool = False, margin: float | None = None,
            durations: Durations | None = None, non_concurrent: Lines | None = None,
            constraints: Lines | None = None, epsilon: float | None = None, strict: bool = False,
            reading: Literal["first", "last", "all"] | None = None,
            time_limit: float = 10, threads: int | None = None, seed: int = 0,
            progress: OnProgress | None = None, stop: Event | None = None) -> Comparison:
    """Runs several methods on one plan, or on several plans for one task.

    A plan or a method that fails gets a warning and an `Attempt` with its error. The first error is raised if nothing
    has a result, or with `strict`. `deorder` and `improve` describe the other arguments.

    Args:
        methods: Such as ["prf", "reorder", "improve"]. The default is all that suit the plan and keep its steps.
        time_limit: For each search.
    """
    if not plans:
        raise TypeError("compare needs at least one plan")
    run = Run("compare", locals())

    def take(job: _native.Job) -> Comparison:
        return Comparison(*job.take_comparison(), run.plan_names, run.reader)

    comparison = run.finish(take)
    for attempt in comparison:
        if attempt.error is not None:
            warn(f"{attempt.method}: {attempt.error}" if attempt.method else str(attempt.error))
    return comparison
