"""A result as a graph of NetworkX; see `Result.to_networkx`."""
import dataclasses
from typing import TYPE_CHECKING

from .model import Step

if TYPE_CHECKING:
    import networkx

    from .result import Result

_GRAPH_ATTRIBUTES = ("method", "makespan", "temporal", "epsilon", "definite", "conflicts", "blocks", "resources",
                     "timed_orderings", "coincident")
_STEP_ATTRIBUTES = (*(field.name for field in dataclasses.fields(Step)), "end", "critical")


def _empty_graph(result: "Result") -> "networkx.DiGraph":
    try:
        import networkx
    except ImportError as error:
        raise ImportError("to_networkx needs NetworkX: pip install networkx") from error
    return networkx.DiGraph(name=result.problem, **{name: getattr(result, name) for name in _GRAPH_ATTRIBUTES})


def step_graph(result: "Result") -> "networkx.DiGraph":
    graph = _empty_graph(result)
    for step in result.steps:
        graph.add_node(step.id, **{name: getattr(step, name) for name in _STEP_ATTRIBUTES})
    for ordering in result.orderings:
        known = graph.get_edge_data(ordering.before, ordering.after, {"orderings": (), "reasons": ()})
        graph.add_edge(ordering.before, ordering.after, orderings=(*known["orderings"], ordering),
                       reasons=known["reasons"] + ordering.reasons)
    return graph


def point_graph(result: "Result") -> "networkx.DiGraph":
    graph = _empty_graph(result)
    for step in result.steps:
        graph.add_node((step.id, "start"), action=step.action, time=step.start, release=step.release)
        graph.add_node((step.id, "end"), action=step.action, time=step.end, deadline=step.deadline)
        graph.add_edge((step.id, "start"), (step.id, "end"), weight=step.duration, reasons=())
    for ordering in result.orderings:
        graph.add_edge((ordering.before, ordering.from_point), (ordering.after, ordering.to_point),
                       weight=ordering.gap, reasons=ordering.reasons)
    return graph
