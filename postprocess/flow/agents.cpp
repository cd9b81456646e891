#include "postprocess/flow/agents.h"

#include "postprocess/analysis/cliques.h"

namespace loosen::flow {

Agents::Agents(analysis::Structure& structure, const Sequence& valid, const search::Bounds& bounds,
               std::size_t fewest_steps, std::size_t most_for_cover)
    : structure_(structure), bounds_(bounds) {
  namespace tuned = tuning::agents;
  // With the orderings found since, an agent could take in steps that another needs for its routes.
  const BitMatrix always_ordered =
      analysis::Structure(structure.task, valid, bounds).always_ordered;
  search::Random random(bounds.options().seed);
  std::vector<std::int64_t> is_free(valid.size(), 1);
  while (!bounds.should_stop()) {
    const Bits clique = analysis::heavy_clique(always_ordered, is_free,
                                               tuned::clique_moves_a_step * valid.size(), random);
    const bool may_still_cover = clique.any() && unfinished_.size() < most_for_cover;
    if (clique.count() < fewest_steps && !may_still_cover) break;
    Sequence steps;
    for (const StepId step : valid) {
      if (!clique[step]) continue;
      steps.push_back(step);
      is_free[step] = 0;
    }
    if (steps.size() <= tuned::most_steps) unfinished_.push_back({std::move(steps)});
  }
  if (!cover_all_steps(most_for_cover)) {
    std::erase_if(unfinished_,
                  [&](const Unfinished& agent) { return agent.steps.size() < fewest_steps; });
  }
  stable_sort_by(unfinished_, [](const Unfinished& agent) { return agent.steps.size(); });
}

bool Agents::cover_all_steps(std::size_t most_agents) const {
  std::size_t steps = 0;
  for (const Unfinished& agent : unfinished_) steps += agent.steps.size();
  for (const Routes& agent : routes_) steps += agent.steps.size();
  return steps == structure_.task.size() && unfinished_.size() + routes_.size() <= most_agents;
}

void Agents::learn_orderings(const Routes& routes) {
  const std::size_t size = structure_.task.size();
  // By node, the steps that are done there. By step, those that are done wherever it runs.
  BitMatrix done(routes.nodes);
  BitMatrix before(size);
  done.front() = Bits(size);
  for (const Routes::Edge edge : routes.edges) {
    const bool is_first = before[edge.step] == Bits();
    before[edge.step] = is_first ? done[edge.from] : before[edge.step] & done[edge.from];
    done[edge.to] = done[edge.from];
    done[edge.to].set(edge.step);
  }
  for (const StepId step : routes.steps)
    before[step].for_each([&](std::size_t earlier) { structure_.force(StepId(earlier), step); });
  structure_.propagate();
}

bool Agents::take_turn() {
  namespace tuned = tuning::agents;
  if (unfinished_.empty() || bounds_.should_stop()) return false;
  Unfinished agent = std::move(unfinished_.front());
  unfinished_.erase(unfinished_.begin());
  if (!agent.finder) agent.finder = std::make_unique<RouteFinder>(structure_, agent.steps, bounds_);
  if (agent.finder->advance(tuned::nodes_a_turn)) {
    Routes routes = agent.finder->routes();
    std::size_t edges = routes.edges.size();
    for (const Routes& other : routes_) edges += other.edges.size();
    if (edges <= tuned::most_edges) learn_orderings(routes_.emplace_back(std::move(routes)));
    return true;
  }
  std::size_t bytes = agent.finder->bytes();
  for (const Unfinished& other : unfinished_) bytes += other.finder ? other.finder->bytes() : 0;
  if (bytes < tuned::most_bytes) unfinished_.push_back(std::move(agent));
  return true;
}

}  // namespace loosen::flow
