#include "postprocess/flow/pattern_choice.h"

#include <cmath>
#include <map>

#include "postprocess/search/tuning.h"

namespace loosen::flow {
namespace {

struct Candidate {
  Tracked entry;
  /// The conditions that it would check, and that the pattern does not.
  double conditions = 0;
};

/// Those with the most conditions first.
std::vector<Candidate> candidates_for(const Kinds& kinds, const Pattern& pattern) {
  std::map<std::pair<Literal, std::optional<Literal>>, double> conditions;
  for (const KindId kind : kinds.ids()) {
    const Step& step = kinds.step(kind);
    const auto steps = static_cast<double>(kinds.steps[kind].size());
    for (const Literal literal : step.consumes) {
      if (is_always_tracked(pattern, literal)) continue;
      const double guarded_steps = tuning::flow::guarded_weight * steps;
      const bool is_checked = checks(pattern, step, literal);
      conditions[{literal, std::nullopt}] += is_checked ? guarded_steps : steps;
      for (const Literal guard : step.consumes) {
        if (!is_checked && is_always_tracked(pattern, guard))
          conditions[{literal, guard}] += guarded_steps;
      }
    }
  }
  std::vector<Candidate> candidates;
  for (const auto& [entry, count] : conditions)
    candidates.push_back({{entry.first, entry.second}, count});
  stable_sort_by(candidates, [](const Candidate& candidate) { return -candidate.conditions; });
  return candidates;
}

std::optional<SizedPattern> best_extension(const Kinds& kinds, const SizedPattern& base,
                                           const search::Bounds& bounds) {
  namespace tuned = tuning::flow;
  const auto states = static_cast<double>(base.states);
  std::optional<SizedPattern> best;
  double best_gain = 0;
  for (const Candidate& candidate : candidates_for(kinds, base.pattern)) {
    if (candidate.conditions / tuned::doublings_an_entry <= best_gain) break;
    if (bounds.should_stop()) return std::nullopt;
    // Counting stops where the candidate has lost.
    double most_doublings = tuned::most_doublings;
    if (best) most_doublings = std::min(most_doublings, candidate.conditions / best_gain);
    const auto most_states = static_cast<std::size_t>(states * std::exp2(most_doublings));
    SizedPattern choice{with(base.pattern, candidate.entry)};
    choice.states = count_states(kinds, choice.pattern, most_states);
    const double gain = gain_of(candidate.conditions, base, choice);
    if (choice.states > most_states || gain <= best_gain) continue;
    best = std::move(choice);
    best_gain = gain;
  }
  return best;
}

}  // namespace

double gain_of(double conditions, const SizedPattern& base, const SizedPattern& next) {
  const double growth = static_cast<double>(next.states) / static_cast<double>(base.states);
  return conditions / (tuning::flow::doublings_an_entry + std::max(0.0, std::log2(growth)));
}

Pattern extended(const Kinds& kinds, const Pattern& pattern, std::size_t most_states,
                 const search::Bounds& bounds) {
  SizedPattern choice{pattern, count_states(kinds, pattern, SIZE_MAX)};
  while (choice.pattern.size() < largest_pattern) {
    std::optional<SizedPattern> next = best_extension(kinds, choice, bounds);
    if (!next || next->states > most_states) break;
    choice = std::move(*next);
  }
  return choice.pattern;
}

}  // namespace loosen::flow
