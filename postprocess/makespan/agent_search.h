#pragma once

#include "postprocess/flow/routes.h"
#include "postprocess/makespan/probes.h"

namespace loosen::sequencing {

/// A probe for plans whose agents (flow/agents.h) wait for each other, as lifts do where passengers
/// change. It gives each step a window for its start, and narrows the windows in two ways.
///
/// A step starts after its known predecessors have ended. And an agent's steps never overlap, so
/// they run along one of its routes: a pass in each direction gives the earliest and the latest
/// time at which the agent can be at each node, and so at which each step can start on any route
/// that keeps all the windows. No execution within the limit is lost by either.
///
/// Then each agent takes its quickest route. If one of those steps ends too late for a successor,
/// its window is cut in two, and each half is searched. If none does and the result is still no
/// solution, the agents are bound by more than orderings, and the verdict is `too_large`.
[[nodiscard]] std::unique_ptr<Probe> agent_probe(const LowerBounds& bounds,
                                                 std::vector<flow::Routes> routes, Time limit,
                                                 Best& best);

}  // namespace loosen::sequencing
