#include "postprocess/orderings/pair_cliques.h"

#include <queue>

#include "postprocess/search/tuning.h"

namespace loosen::orderings {
namespace {

using analysis::Structure;

/// The steps that may be unordered with one step, and which of them exclude each other.
struct Companions {
  std::vector<StepId> steps;
  /// By place in `steps`.
  BitMatrix excluded;
};

/// By place in `steps`: those that can come after `first`, with only others of them between.
Bits reachable_from(StepId first, const std::vector<StepId>& steps, const Bits& all,
                    const Structure& structure) {
  Bits missing = structure.false_after(first);
  // A step that is known to stand between two would have to be one of these too.
  const Bits barriers = structure.later[first] - all;
  std::vector<std::size_t> waiting;
  for (std::size_t place = 0; place < steps.size(); ++place) {
    const StepId step = steps[place];
    if (step != first && !structure.earlier[first][step] &&
        !structure.earlier[step].intersects(barriers))
      waiting.push_back(place);
  }
  Bits reached(steps.size());
  const auto try_to_run = [&](std::size_t place) {
    const Step& step = structure.task.steps[steps[place]];
    if (std::ranges::any_of(step.consumes, [&](Literal literal) { return missing[literal]; }))
      return false;
    for (const Literal literal : step.produces) missing.reset(literal);
    reached.set(place);
    return true;
  };
  while (std::erase_if(waiting, try_to_run) > 0) continue;
  return reached;
}

Companions companions_of(StepId step, const Structure& structure) {
  Companions companions;
  std::vector<StepId>& steps = companions.steps;
  Bits all(structure.task.size());
  for (const StepId other : structure.task.step_ids()) {
    if (other == step || structure.always_ordered[step][other]) continue;
    steps.push_back(other);
    all.set(other);
  }
  if (steps.size() > tuning::orderings_search::most_companions) return {};
  BitMatrix reached;
  for (const StepId first : steps) reached.push_back(reachable_from(first, steps, all, structure));
  companions.excluded = empty_matrix(steps.size());
  for (std::size_t one = 0; one < steps.size(); ++one) {
    for (std::size_t other = 0; other < steps.size(); ++other) {
      if (one != other && !reached[one][other] && !reached[other][one])
        companions.excluded[one].set(other);
    }
  }
  return companions;
}

/// Among those that are not `taken`: each time the one that leaves the most to choose from.
std::vector<StepId> large_clique(const Companions& companions, const Bits& taken) {
  Bits open(companions.steps.size());
  for (std::size_t place = 0; place < companions.steps.size(); ++place) {
    if (!taken[companions.steps[place]]) open.set(place);
  }
  std::vector<StepId> clique;
  while (open.any()) {
    std::pair<std::size_t, std::size_t> best{0, 0};
    open.for_each([&](std::size_t place) {
      best = std::max(best, {(open & companions.excluded[place]).count(), place});
    });
    clique.push_back(companions.steps[best.second]);
    open &= companions.excluded[best.second];
  }
  return clique;
}

}  // namespace

std::vector<PairClique> pair_cliques(const Structure& structure, const search::Bounds& bounds) {
  const std::size_t size = structure.task.size();
  std::vector<Companions> companions;
  // Each step with the size that its largest group had when it was last looked at.
  std::priority_queue<std::pair<std::size_t, StepId>> largest;
  for (const StepId step : structure.task.step_ids()) {
    if (bounds.should_stop()) return {};
    companions.push_back(companions_of(step, structure));
    largest.emplace(size, step);
  }

  std::vector<PairClique> groups;
  BitMatrix taken = empty_matrix(size);
  while (!largest.empty() && !bounds.should_stop()) {
    const auto [expected, step] = largest.top();
    largest.pop();
    std::vector<StepId> others = large_clique(companions[step], taken[step]);
    if (others.size() < tuning::orderings_search::smallest_clique) continue;
    largest.emplace(others.size(), step);
    if (others.size() < expected) continue;
    for (const StepId other : others) {
      taken[step].set(other);
      taken[other].set(step);
    }
    groups.push_back({step, std::move(others)});
  }
  return groups;
}

}  // namespace loosen::orderings
