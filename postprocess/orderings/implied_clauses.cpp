#include "postprocess/orderings/implied_clauses.h"

#include <map>

#include "core/uses.h"

namespace loosen::orderings {
namespace {

using analysis::Structure;
using search::Lit;
using search::Sat;

/// For one literal. An absent consumer is the goal, and an absent supporter the initial state.
class SupporterClauses {
 public:
  SupporterClauses(Literal literal, const Structure& structure, PairVariables& pairs, Sat& sat)
      : literal_(literal), structure_(structure), pairs_(pairs), sat_(sat) {}

  void add_consumer(std::optional<StepId> consumer) {
    const analysis::Supporters possible = structure_.supporters(literal_, consumer);
    std::vector<std::optional<StepId>> supporters(possible.producers.begin(),
                                                  possible.producers.end());
    if (possible.initial_state) supporters.emplace_back();
    const bool uses_up =
        !consumer || contains_sorted(structure_.task.steps[*consumer].threatens, literal_);
    std::vector<Lit> links;
    for (const std::optional<StepId> supporter : supporters) {
      links.push_back(link(supporter, consumer));
      if (uses_up) using_up_[supporter].push_back(links.back());
    }
    sat_.add(links);
    sat_.at_most_one(links);
    depleters_ += uses_up ? 1 : 0;
  }

  void finish() {
    for (const auto& [supporter, links] : using_up_) {
      sat_.at_most_one(links);
      if (using_up_.size() == depleters_) sat_.add(links);
    }
  }

 private:
  Lit link(std::optional<StepId> supporter, std::optional<StepId> consumer) {
    const Lit supports = sat_.fresh();
    if (supporter && consumer) sat_.add({-supports, -pairs_.before(*consumer, *supporter)});
    structure_.e_deleters(literal_).for_each([&](std::size_t index) {
      const StepId step(index);
      if (consumer && !pairs_.allowed(step, *consumer)) return;
      // A clause about a pair that may be unordered would say little.
      if (supporter &&
          !(pairs_.allowed(*supporter, step) && structure_.always_ordered[*supporter][step]))
        return;
      const Lit after_supporter = supporter ? pairs_.before(*supporter, step) : Sat::yes;
      const Lit before_consumer = consumer ? pairs_.before(step, *consumer) : Sat::yes;
      sat_.add({-supports, -after_supporter, -before_consumer});
    });
    return supports;
  }

  Literal literal_;
  const Structure& structure_;
  PairVariables& pairs_;
  Sat& sat_;
  /// By supporter: its links to those that use the literal up. `depleters_` counts those.
  std::map<std::optional<StepId>, std::vector<Lit>> using_up_;
  std::size_t depleters_ = 0;
};

}  // namespace

void add_supporters(const Structure& structure, PairVariables& pairs, Sat& sat,
                    std::size_t most_clauses) {
  const std::vector<bool> is_goal = goal_flags(structure.task);
  for (const Literal literal : structure.task.literals()) {
    SupporterClauses clauses(literal, structure, pairs, sat);
    for (const StepId consumer : structure.roles[literal].consumers) {
      if (sat.clauses() >= most_clauses || sat.exhausted()) return;
      clauses.add_consumer(consumer);
    }
    if (is_goal[literal]) clauses.add_consumer(std::nullopt);
    clauses.finish();
  }
}

void add_known_transitivity(const Structure& structure, PairVariables& pairs, Sat& sat,
                            std::size_t most_clauses) {
  const auto add_for_arc = [&](StepId first, StepId second) {
    for (const StepId other : structure.task.step_ids()) {
      if (pairs.allowed(other, first) && !structure.later[other][second])
        sat.add({-pairs.before(other, first), pairs.before(other, second)});
      if (pairs.allowed(second, other) && !structure.later[first][other])
        sat.add({-pairs.before(second, other), pairs.before(first, other)});
    }
  };
  for (const StepId first : structure.task.step_ids()) {
    if (sat.clauses() >= most_clauses || sat.exhausted()) return;
    structure.for_each_direct_successor(first, [&](StepId second) { add_for_arc(first, second); });
  }
}

}  // namespace loosen::orderings
