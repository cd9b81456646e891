#include "postprocess/orderings/route_search.h"

#include "core/validity.h"
#include "loosen/invariant.h"
#include "postprocess/causal_links.h"
#include "postprocess/orderings/vector_clock.h"

namespace loosen::orderings {
namespace {

using Count = VectorClock::Count;
using Edges = std::vector<flow::Routes::Edge>;

/// What is left of the orders in one branch of the search.
struct Branch {
  /// By step.
  std::vector<VectorClock> least;
  std::vector<VectorClock> greatest;
  /// By agent: the edges that are left, which branches share until they differ, and a bound on the
  /// predecessors of its steps.
  std::vector<std::shared_ptr<const Edges>> edges;
  std::vector<std::int64_t> costs;

  [[nodiscard]] std::int64_t bound() const {
    return std::accumulate(costs.begin(), costs.end(), std::int64_t{0});
  }
};

class RouteSearch {
 public:
  RouteSearch(const analysis::Structure& structure, const std::vector<flow::Routes>& routes,
              Best& best)
      : task_(structure.task), best_(best), agent_of_(task_.size()) {
    Branch& root = open_.emplace_back();
    VectorClock all;
    for (std::size_t agent = 0; agent < routes.size(); ++agent) {
      for (const StepId step : routes[agent].steps) agent_of_[step] = agent;
      all[agent] = static_cast<Count>(routes[agent].steps.size());
      steps_.push_back(routes[agent].steps);
      last_nodes_.push_back(routes[agent].nodes - 1);
      nodes_.resize(std::max(nodes_.size(), routes[agent].nodes));
      root.edges.push_back(std::make_shared<const Edges>(routes[agent].edges));
    }
    root.least.resize(task_.size());
    root.greatest.assign(task_.size(), all);
    root.costs.resize(routes.size());
    std::vector<StepId> steps = first_ids<StepId>(task_.size());
    stable_sort_by(steps, [&](StepId step) { return structure.earlier[step].count(); });
    orderings_ = structure.direct_orderings(steps);
  }

  bool operator()() {
    bool is_stuck = false;
    for (effort_ = 0; effort_ < tuning::agents::edges_a_turn && !open_.empty() && !is_stuck;) {
      const bool may_be_better = narrow(open_.back());
      if (best_.should_stop()) return false;
      if (may_be_better) {
        is_stuck = !split_or_offer();
      } else {
        open_.pop_back();
      }
    }
    std::int64_t bound = best_.upper();
    for (const Branch& branch : open_) bound = std::min(bound, branch.bound());
    best_.raise_lower(bound);
    return !open_.empty() && !is_stuck;
  }

 private:
  struct Stop {
    VectorClock clock;
    /// Of the cheapest paths to it and from it.
    std::int64_t cost_to = never;
    std::int64_t cost_from = never;
  };

  /// Cuts the range of one entry of a step's clock, just below `at`.
  struct Cut {
    StepId step;
    std::size_t agent = 0;
    Count at = 0;
  };

  /// The least clock of a step that follows one with this clock.
  [[nodiscard]] VectorClock clock_after(VectorClock clock, StepId step) const {
    ++clock[agent_of_[step]];
    return clock;
  }

  /// False if a range is empty.
  bool keep_orderings(Branch& branch) {
    effort_ += orderings_.size();
    for (const auto [before, after] : orderings_)
      branch.least[after].raise_to(clock_after(branch.least[before], after));
    for (auto arc = orderings_.rbegin(); arc != orderings_.rend(); ++arc) {
      VectorClock greatest = branch.greatest[arc->after];
      --greatest[agent_of_[arc->after]];
      branch.greatest[arc->before].lower_to(greatest);
    }
    return std::ranges::equal(branch.least, branch.greatest, &VectorClock::is_within);
  }

  /// Sets the clock and `cost_to` of each node. Gives the edges that keep the ranges.
  Edges walk_forward(const Branch& branch, std::size_t agent) {
    const Edges& edges = *branch.edges[agent];
    effort_ += edges.size();
    for (const auto edge : edges) nodes_[edge.to].cost_to = nodes_[edge.to].cost_from = never;
    nodes_[0] = {.cost_to = 0};
    Edges possible;
    for (const auto edge : edges) {
      const Stop& from = nodes_[edge.from];
      if (from.cost_to == never) continue;
      VectorClock clock = clock_after(from.clock, edge.step);
      if (clock[agent] < branch.least[edge.step][agent]) continue;
      clock.raise_to(branch.least[edge.step]);
      if (!clock.is_within(branch.greatest[edge.step])) continue;
      Stop& to = nodes_[edge.to];
      to.clock = clock;
      to.cost_to = std::min(to.cost_to, from.cost_to + clock.predecessors());
      possible.push_back(edge);
    }
    return possible;
  }

  /// False if the agent has no route left.
  bool keep_routes(Branch& branch, std::size_t agent) {
    const Edges possible = walk_forward(branch, agent);
    Stop& last = nodes_[last_nodes_[agent]];
    const std::int64_t too_dear = best_.upper() - (branch.bound() - branch.costs[agent]);
    if (last.cost_to >= too_dear) return false;
    branch.costs[agent] = last.cost_to;
    last.cost_from = 0;

    // The edges that stay widen these again, to just what they allow.
    for (const StepId step : steps_[agent]) {
      branch.least[step] = branch.greatest[step];
      branch.greatest[step][agent] = 0;
    }
    Edges kept;
    for (auto edge = possible.rbegin(); edge != possible.rend(); ++edge) {
      Stop& from = nodes_[edge->from];
      const Stop& to = nodes_[edge->to];
      if (to.cost_from == never) continue;
      const std::int64_t cost_from = to.cost_from + to.clock.predecessors();
      if (from.cost_to + cost_from >= too_dear) continue;
      from.cost_from = std::min(from.cost_from, cost_from);
      branch.least[edge->step].lower_to(to.clock);
      Count& last_place = branch.greatest[edge->step][agent];
      last_place = std::max(last_place, to.clock[agent]);
      kept.push_back(*edge);
    }
    if (kept.size() < branch.edges[agent]->size())
      branch.edges[agent] = std::make_shared<const Edges>(kept.rbegin(), kept.rend());
    return true;
  }

  /// To a fixed point, unless the search should stop. False if no better order is left.
  bool narrow(Branch& branch) {
    if (branch.bound() >= best_.upper() || !keep_orderings(branch)) return false;
    for (bool changed = true; changed && !best_.should_stop();) {
      const std::vector<VectorClock> least = branch.least;
      const std::vector<VectorClock> greatest = branch.greatest;
      for (std::size_t agent = 0; agent < steps_.size(); ++agent) {
        if (!keep_routes(branch, agent) || !keep_orderings(branch)) return false;
      }
      changed = branch.least != least || branch.greatest != greatest;
    }
    return true;
  }

  /// By step.
  std::vector<VectorClock> clocks_on_cheapest_routes(const Branch& branch) {
    std::vector<VectorClock> clocks(task_.size());
    for (std::size_t agent = 0; agent < steps_.size(); ++agent) {
      const Edges edges = walk_forward(branch, agent);
      std::size_t node = last_nodes_[agent];
      for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
        if (edge->to != node) continue;
        const Stop& to = nodes_[node];
        if (nodes_[edge->from].cost_to + to.clock.predecessors() != to.cost_to) continue;
        clocks[edge->step] = to.clock;
        node = edge->from;
      }
      LOOSEN_ASSERT(node == 0);
    }
    return clocks;
  }

  /// The pairs that a step and the rest of its route gain if it waits for `count` steps of `agent`.
  [[nodiscard]] std::int64_t cost_of_waiting(const std::vector<VectorClock>& clocks, StepId first,
                                             std::size_t agent, Count count) const {
    const std::size_t own = agent_of_[first];
    std::int64_t cost = 0;
    for (const StepId step : steps_[own]) {
      if (clocks[step][own] >= clocks[first][own]) cost += std::max(0, count - clocks[step][agent]);
    }
    return cost;
  }

  /// At the ordering that would cost `clocks` the most to keep, so that neither half has them.
  /// Nothing if they keep all.
  [[nodiscard]] std::optional<Cut> choose_cut(const std::vector<VectorClock>& clocks) const {
    std::optional<Cut> cut;
    std::int64_t highest_cost = 0;
    for (const auto [before, after] : orderings_) {
      const VectorClock least = clock_after(clocks[before], after);
      for (std::size_t agent = 0; agent < steps_.size(); ++agent) {
        const int lack = least[agent] - clocks[after][agent];
        const std::int64_t cost =
            lack > 0 ? cost_of_waiting(clocks, after, agent, least[agent]) : 0;
        if (cost <= highest_cost) continue;
        highest_cost = cost;
        cut = {before, agent, static_cast<Count>(clocks[before][agent] - lack / 2)};
      }
    }
    return cut;
  }

  void split(Cut cut) {
    Branch& later = open_.back();
    LOOSEN_ASSERT(later.least[cut.step][cut.agent] < cut.at);
    LOOSEN_ASSERT(cut.at <= later.greatest[cut.step][cut.agent]);
    Branch sooner = later;
    later.least[cut.step][cut.agent] = cut.at;
    sooner.greatest[cut.step][cut.agent] = static_cast<Count>(cut.at - 1);
    open_.push_back(std::move(sooner));
  }

  /// The last branch. False if it cannot be split, and gives no order as good as its bound.
  bool split_or_offer() {
    const std::vector<VectorClock> clocks = clocks_on_cheapest_routes(open_.back());
    if (const std::optional<Cut> cut = choose_cut(clocks)) {
      split(*cut);
      return true;
    }
    std::vector<StepId> sequence = first_ids<StepId>(task_.size());
    stable_sort_by(sequence, [&](StepId step) { return clocks[step].predecessors(); });
    if (is_valid_sequence(task_, sequence))
      offer(task_, link_sequence(task_, sequence, Supplier::earliest), best_);
    return best_.upper() <= open_.back().bound();
  }

  const Task& task_;
  Best& best_;
  /// By step.
  std::vector<std::size_t> agent_of_;
  /// By agent.
  std::vector<std::vector<StepId>> steps_;
  std::vector<std::size_t> last_nodes_;
  /// Each comes after those that lead to it.
  std::vector<Arc> orderings_;
  /// Every better order is in one of these. The last is next.
  std::vector<Branch> open_;
  /// Of one agent.
  std::vector<Stop> nodes_;
  std::size_t effort_ = 0;
};

}  // namespace

search::Improver make_route_search(const analysis::Structure& structure,
                                   const std::vector<flow::Routes>& routes, Best& best) {
  std::size_t steps = 0;
  for (const flow::Routes& agent : routes) steps += agent.steps.size();
  if (steps < structure.task.size() || routes.size() > VectorClock::most_agents) return nullptr;
  return RouteSearch(structure, routes, best);
}

}  // namespace loosen::orderings
