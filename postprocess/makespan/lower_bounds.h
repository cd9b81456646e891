#pragma once

#include "core/uses.h"
#include "postprocess/analysis/structure.h"
#include "postprocess/makespan/sequencing.h"
#include "postprocess/search/portfolio.h"
#include "postprocess/search/random.h"

namespace loosen::sequencing {

/// A bound in linear time. A step waits for the sole producer of what it consumes, steps that
/// access an atom exclusively run one after another, and a resource does at most its capacity of
/// work at a time. `never` if a chain of sole producers misses a deadline.
[[nodiscard]] Time quick_bound(const Task& task, const Sequence& valid);

/// Lower bounds on the makespan of every valid order of a task, and why they are sound.
///
/// Here a step lasts its *span*: its duration, or epsilon if that is 0, since it holds others up
/// for so long.
///
/// 1. Some pairs of steps are *disjoint*: they overlap in no execution. That holds if they conflict
///    or share a resource of one unit; if every valid order orders them (analysis/structure.h); and
///    if their products are mutex, because steps that overlap commute, so that the products of both
///    hold after the two.
/// 2. A step's *head* is a time before which it cannot start. Its *tail* is a time that must pass
///    between the end of its span and the end of the plan. Heads start from the release times, and
///    tails from 0, or from minus epsilon for a step that lasts 0. A rule raises one in either of
///    two ways. It takes steps that come before, or after, in every valid order. Or it takes a set
///    of which at least one does, such as the possible supporters of a condition, and counts only
///    the most favourable. Either way the result holds of every execution.
/// 3. A *clique* of pairwise disjoint steps runs as if on one machine, each step between its head
///    and its tail. Letting that machine interrupt a step, and ignoring all other steps, only adds
///    schedules. The best of those is easy to find, and no real execution beats it. A single step
///    is a clique too.
/// 4. Starting every step as early as it can never lengthens an execution, and then each start is a
///    sum of spans and a release time. So the bound may be rounded up to a multiple of the greatest
///    common divisor of all such times.
///
/// Steps that differ only in their ids are put in one order; see `analysis::symmetry_classes`. The
/// bounds then hold for some shortest execution, which is enough. Which cliques are found is luck,
/// and bears only on how tight they are.
class LowerBounds {
 public:
  LowerBounds(const Task& bounded, const Sequence& valid, Best& best);

  /// Raises the search's lower bound as far as this reasoning goes. False if the search should
  /// stop.
  bool tighten(const search::Yield& yield);

  /// The sequence whose order symmetric steps keep.
  [[nodiscard]] const Sequence& valid() const { return valid_; }
  /// Every start and every makespan is a multiple of this.
  [[nodiscard]] Time quantum() const { return quantum_; }
  /// No list schedule is longer.
  [[nodiscard]] Time horizon() const { return horizon_; }
  /// The latest start in a schedule that ends by `limit`.
  [[nodiscard]] Time latest(StepId step, Time limit) const;

  const Task& task;
  /// With symmetric steps that conflict forced into the order of the first sequence.
  analysis::Structure structure;
  /// Classes of symmetric steps that may overlap. Each step can be made to start no later than the
  /// next.
  std::vector<Sequence> overlapping_symmetries;
  /// The pairs that never overlap.
  BitMatrix disjoint;
  /// By step: the earliest start, and the least time from the end of its span to the end of the
  /// plan.
  std::vector<Time> heads;
  std::vector<Time> tails;
  /// Sets of steps that never overlap, the one with the best bound first.
  std::vector<Sequence> cliques;

 private:
  void find_disjoint();
  void add_conflicts(std::span<const Accessor> accessors);
  void break_symmetries();
  void find_clique();
  [[nodiscard]] Time one_machine_bound(const Sequence& clique) const;
  void raise_heads_and_tails();
  bool raise_head(StepId step);
  bool raise_tail(StepId step);
  void raise_until_stable(const Sequence& steps, bool (LowerBounds::*raise)(StepId));
  void publish_bound();

  const Sequence& valid_;
  Best& best_;
  search::Random random_;
  Time quantum_ = 0;
  Time horizon_ = 0;
};

}  // namespace loosen::sequencing
