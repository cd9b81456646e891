#include "postprocess/analysis/cliques.h"

#include "core/lists.h"

namespace loosen::analysis {

namespace {

/// The current set is a clique after every move, since a node comes in only once its non-neighbours
/// are out.
class CliqueSearch {
 public:
  CliqueSearch(const BitMatrix& graph, std::span<const std::int64_t> weights,
               search::Random& random)
      : graph_(graph),
        weights_(weights),
        random_(random),
        allowed_(graph.size()),
        clique_(graph.size()),
        gains_(weights.begin(), weights.end()),
        tabu_until_(graph.size()) {
    for (std::uint32_t node = 0; node < graph.size(); ++node) {
      if (weights[node] == 0) continue;
      nodes_.push_back(node);
      allowed_.set(node);
    }
    random.shuffle(nodes_);
  }

  Bits run(std::size_t moves) {
    Bits best = clique_;
    std::int64_t best_weight = 0;
    for (std::size_t move = 1; move <= moves && !nodes_.empty(); ++move) {
      const std::size_t node = choose(move);
      if (clique_[node]) continue;
      bring_in(node, move);
      if (weight_ <= best_weight) continue;
      best_weight = weight_;
      best = clique_;
    }
    return best;
  }

 private:
  /// The node with the highest gain that is not tabu. Starting at a random place breaks ties.
  std::size_t choose(std::size_t move) {
    const std::size_t offset = random_.below(nodes_.size());
    std::size_t chosen = nodes_[offset];
    if (move == 1 || random_.one_in(tuning::clique_search::random_move_one_in)) return chosen;
    std::int64_t highest = INT64_MIN;
    for (const auto part : {std::span(nodes_).subspan(offset), std::span(nodes_).first(offset)}) {
      for (const std::uint32_t node : part) {
        if (gains_[node] <= highest || tabu_until_[node] > move) continue;
        highest = gains_[node];
        chosen = node;
      }
    }
    return chosen;
  }

  void bring_in(std::size_t node, std::size_t move) {
    namespace tuned = tuning::clique_search;
    const Bits non_neighbours = clique_ - graph_[node];
    non_neighbours.for_each([&](std::size_t member) {
      clique_.reset(member);
      add_weight(member, -weights_[member]);
      tabu_until_[member] = move + tuned::least_tenure + random_.below(tuned::tenure_range);
    });
    clique_.set(node);
    add_weight(node, weights_[node]);
    tabu_until_[node] = SIZE_MAX;
  }

  void add_weight(std::size_t member, std::int64_t change) {
    weight_ += change;
    scratch_ = allowed_;
    scratch_ -= graph_[member];
    scratch_.for_each([&](std::size_t non_neighbour) { gains_[non_neighbour] -= change; });
  }

  const BitMatrix& graph_;
  std::span<const std::int64_t> weights_;
  search::Random& random_;
  std::vector<std::uint32_t> nodes_;
  Bits allowed_;
  Bits clique_;
  std::int64_t weight_ = 0;
  /// By node: the weight that it would add, less that of the members that it would push out.
  std::vector<std::int64_t> gains_;
  std::vector<std::size_t> tabu_until_;
  Bits scratch_;
};

Time random_threshold(const std::vector<Time>& values, bool admits_all, search::Random& random) {
  namespace tuned = tuning::makespan_bound;
  Time threshold = admits_all || random.one_in(tuned::all_steps_one_in) ? -never : never;
  for (std::size_t samples = 1 + random.below(tuned::most_threshold_samples); samples > 0;
       --samples)
    threshold = std::min(threshold, values[random.below(values.size())]);
  return threshold;
}

/// Both are sorted.
bool is_near_copy(const std::vector<StepId>& clique, const std::vector<StepId>& original) {
  std::size_t shared = 0;
  for_each_shared(original, clique, [&](StepId) { ++shared; });
  return 10 * shared > tuning::makespan_bound::most_shared_tenths * clique.size();
}

}  // namespace

Bits heavy_clique(const BitMatrix& graph, std::span<const std::int64_t> weights, std::size_t moves,
                  search::Random& random) {
  return CliqueSearch(graph, weights, random).run(moves);
}

std::vector<StepId> bounding_clique(const BitMatrix& disjoint, const Jobs& jobs,
                                    std::span<const StepId> candidates, bool admits_all,
                                    search::Random& random) {
  // Leaving out the steps with short heads or tails may cost less than the head and tail gain.
  const Time least_head = random_threshold(jobs.heads, admits_all, random);
  const Time least_tail = random_threshold(jobs.tails, admits_all, random);
  const std::size_t steps = disjoint.size();
  std::vector<Time> weights(steps);
  for (const StepId step : candidates) {
    if (jobs.heads[step] >= least_head && jobs.tails[step] >= least_tail)
      weights[step] = jobs.lengths[step];
  }
  namespace tuned = tuning::clique_search;
  const std::size_t moves = std::min(tuned::moves_a_step * steps, steps + tuned::most_extra_moves);
  Bits members = heavy_clique(disjoint, weights, moves, random);

  // A further member never lowers the bound.
  std::vector<StepId> clique;
  for (const StepId step : candidates) {
    const bool is_disjoint_from_all = !(members - disjoint[step]).any();
    if (is_disjoint_from_all) members.set(step);
    if (members[step]) clique.push_back(step);
  }
  return clique;
}

void keep_best_cliques(std::vector<std::vector<StepId>>& cliques,
                       const std::function<Time(const std::vector<StepId>&)>& bound_of) {
  std::vector<std::pair<Time, std::vector<StepId>>> best_first;
  for (std::vector<StepId>& clique : cliques) {
    std::sort(clique.begin(), clique.end());
    const Time bound = bound_of(clique);
    best_first.emplace_back(-bound, std::move(clique));
  }
  sort_unique(best_first);
  cliques.clear();
  for (auto& rated : best_first) {
    if (cliques.size() == tuning::makespan_bound::most_cliques) break;
    const auto is_original = [&](const std::vector<StepId>& better) {
      return is_near_copy(rated.second, better);
    };
    if (std::ranges::none_of(cliques, is_original)) cliques.push_back(std::move(rated.second));
  }
}

}  // namespace loosen::analysis
