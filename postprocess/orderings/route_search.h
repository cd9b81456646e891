#pragma once

#include <memory>

#include "postprocess/flow/routes.h"
#include "postprocess/orderings/local_search.h"

namespace loosen::orderings {

/// Branch and bound for plans in which each step belongs to an agent (flow/agents.h), and the
/// agents hand things over, as lifts do where passengers change. To take one passenger later orders
/// hundreds of pairs at once, which MaxSAT has to find one by one.
///
/// A valid order puts each agent's steps in a row, along one of its routes. So a step's
/// predecessors are told by a *vector clock*: how many steps of each agent are done once it is. The
/// ordered pairs are the sum of all the clocks, less one for each step.
///
/// A branch gives each step a least and a greatest clock. A clock is at least that of a known
/// predecessor, and at least that of each step before it on the route. All paths to a node of the
/// routes have the same steps, so the node has one least clock, and the cheapest route of an agent
/// is a shortest path. The sum over the agents bounds the branch. An edge goes if it leaves a
/// step's range, or if no route through it can beat the best solution, and the edges that stay
/// narrow the ranges. No better order is lost by any of this.
///
/// If the cheapest routes hold each other up, the range of a clock is cut in two. If they do not
/// and still make no valid order, the agents are bound by more than the known orderings. The
/// search then ends, with the least bound of the branches that are left.
///
/// It gives an empty function unless the routes have every step and the agents are few.
[[nodiscard]] search::Improver make_route_search(const analysis::Structure& structure,
                                                 const std::vector<flow::Routes>& routes,
                                                 Best& best);

}  // namespace loosen::orderings
