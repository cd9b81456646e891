#pragma once

#include "loosen/postprocess/analysis/structure.h"
#include "loosen/postprocess/makespan/sequencing.h"
#include "loosen/postprocess/search/portfolio.h"
#include "loosen/postprocess/search/random.h"

namespace loosen::sequencing {

/// A bound in linear time: the longest chain of sole producers, and the load on each atom and resource.
/// `never` if that chain misses a deadline.
[[nodiscard]] Time quick_bound(const Task& task, const Sequence& valid);

/// Steps that can never overlap run one after another, between their heads and their tails.
class LowerBounds {
 public:
  LowerBounds(const Task& bounded, const Sequence& valid, Best& best);

  /// Raises the search's lower bound as far as this reasoning goes. False if the search should stop.
  bool tighten(const search::Breathe& breathe);

  /// Every start and every makespan is a multiple of this.
  [[nodiscard]] Time quantum() const { return quantum_; }
  /// No list schedule is longer.
  [[nodiscard]] Time horizon() const { return horizon_; }
  /// The latest start in a schedule that ends by `limit`.
  [[nodiscard]] Time latest(StepId step, Time limit) const;

  const Task& task;
  /// With twins that conflict forced into the order of the first sequence.
  analysis::Structure structure;
  /// Twins that may overlap; each can be made to start no later than the next.
  std::vector<Sequence> free_twins;
  /// The pairs that never overlap.
  BitMatrix disjoint;
  /// By step: the earliest start, and the least time from the end of its span to the end of the plan.
  std::vector<Time> heads;
  std::vector<Time> tails;
  /// Sets of steps that never overlap, the one with the best bound first.
  std::vector<Sequence> cliques;

 private:
  void find_disjoint();
  void find_clique();
  [[nodiscard]] Time bound_of(const Sequence& clique) const;
  void raise_heads_and_tails();
  bool raise_head(StepId step);
  bool raise_tail(StepId step);
  void report();

  const Sequence& valid_;
  Best& best_;
  search::Random random_;
  Time quantum_ = 0;
  Time horizon_ = 0;
};

}  // namespace loosen::sequencing
