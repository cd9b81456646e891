"""Stands in for the planner of the docs' example, where that is not installed."""
from unified_planning.engines import Engine, PlanGenerationResult, PlanGenerationResultStatus
from unified_planning.engines.mixins import OneshotPlannerMixin
from unified_planning.io import PDDLReader
from unified_planning.model import ProblemKind


class StoredPlanner(Engine, OneshotPlannerMixin):
    def __init__(self):
        Engine.__init__(self)
        OneshotPlannerMixin.__init__(self)

    name = "stored"
    supported_kind = staticmethod(ProblemKind)
    supports = staticmethod(lambda kind: True)

    def _solve(self, problem, heuristic=None, timeout=None, output_stream=None):
        plan = PDDLReader().parse_plan(problem, "plan.txt")
        return PlanGenerationResult(PlanGenerationResultStatus.SOLVED_SATISFICING, plan, self.name)
