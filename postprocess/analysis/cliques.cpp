#include "loosen/postprocess/analysis/cliques.h"

namespace loosen::analysis {

Bits heavy_clique(const BitMatrix& graph, std::span<const std::int64_t> weights, std::size_t moves,
                  search::Random& random) {
  std::vector<std::uint32_t> nodes;
  Bits allowed(graph.size());
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    if (weights[node] == 0) continue;
    nodes.push_back(node);
    allowed.set(node);
  }
  random.shuffle(nodes);
  Bits clique(graph.size());
  Bits best = clique;
  Bits scratch;
  std::int64_t weight = 0;
  std::int64_t best_weight = 0;
  // The weight that a node would add, less that of the members it would push out.
  std::vector<std::int64_t> gain(weights.begin(), weights.end());
  std::vector<std::size_t> tabu_until(graph.size());
  const auto toggle = [&](std::size_t node, std::int64_t change) {
    weight += change;
    ((scratch = allowed) -= graph[node]).for_each([&](std::size_t stranger) { gain[stranger] -= change; });
  };
  for (std::size_t move = 1; move <= moves && !nodes.empty(); ++move) {
    const std::size_t offset = random.below(nodes.size());
    std::size_t chosen = nodes[offset];
    if (move > 1 && random.below(200) != 0) {
      std::int64_t most = INT64_MIN;
      for (const auto part : {std::span(nodes).subspan(offset), std::span(nodes).first(offset)}) {
        for (const std::uint32_t node : part) {
          if (gain[node] <= most || tabu_until[node] > move) continue;
          most = gain[node];
          chosen = node;
        }
      }
    }
    if (clique[chosen]) continue;
    (clique - graph[chosen]).for_each([&](std::size_t member) {
      clique.reset(member);
      toggle(member, -weights[member]);
      tabu_until[member] = move + 3 + random.below(10);
    });
    clique.set(chosen);
    toggle(chosen, weights[chosen]);
    tabu_until[chosen] = SIZE_MAX;
    if (weight <= best_weight) continue;
    best_weight = weight;
    best = clique;
  }
  return best;
}

std::vector<std::vector<std::size_t>> cover_edges(const BitMatrix& graph, std::size_t limit) {
  std::vector<std::vector<std::size_t>> cliques;
  BitMatrix uncovered = graph;
  for (std::size_t seed = 0; seed < graph.size(); ++seed) {
    while (uncovered[seed].any() && cliques.size() < limit) {
      std::vector<std::size_t> clique{seed};
      Bits members(graph.size());
      members.set(seed);
      Bits common = graph[seed];
      uncovered[seed].for_each([&](std::size_t node) {
        if (!common[node]) return;
        clique.push_back(node);
        members.set(node);
        common &= graph[node];
      });
      for (const std::size_t node : clique) uncovered[node] -= members;
      if (clique.size() > 1) cliques.push_back(std::move(clique));
    }
  }
  return cliques;
}

}  // namespace loosen::analysis
