"""loosen for Unified Planning: its problems and plans in, its plans out.

    parallel = loosen.up.deorder(problem, plan)                 # a PartialOrderPlan or a TimeTriggeredPlan
    makespan = loosen.up.run("reorder", problem, plan).result.makespan

Importing this package registers the plan validator and repairer "loosen" and the meta-engine "loosen[planner]" in the
global environment.
"""

from importlib.util import find_spec

if find_spec("unified_planning") is None:
    raise ModuleNotFoundError("loosen.up needs Unified Planning 1.0 or later: pip install unified-planning",
                              name="unified_planning")

from .commands import deorder, improve, reorder, repair, run, schedule
from .engines import Improver, Repairer, Validator, register
from .features import supported_kind
from .outcome import Outcome
from .validation import validate

__all__ = ["Improver", "Outcome", "Repairer", "Validator", "deorder", "improve", "register", "reorder", "repair", "run",
           "schedule", "supported_kind", "validate"]

register()
