#pragma once

#include "postprocess/search/portfolio.h"
#include "postprocess/search/random.h"
#include "postprocess/temporal/best_schedule.h"
#include "postprocess/temporal/snap_task.h"

namespace loosen::temporal {

/// Lower bounds on the makespan of every valid schedule, with all gaps taken as 0.
///
/// It reasons as makespan/lower_bounds.h does, over points. A point's *head* is a time before which
/// it cannot happen, and its *tail* a time that must pass from it to the end of the plan. A rule
/// raises one by what precedes or follows the point in every schedule, or by the most favourable of
/// several points of which one must.
///
/// A *load* is a resource, or a clique of disjoint steps taken as a resource of capacity 1. Its
/// steps cannot do their work, the sum of amount times duration, faster than the capacity allows.
/// So any subset of them takes at least that long from its least head, and its least tail comes
/// after.
///
/// Given the order of the points, the earliest times are sums and differences of durations, release
/// times and the times of timed literals. So a bound may be rounded up to a multiple of their
/// greatest common divisor, the *quantum*.
class Windows {
 public:
  Windows(const SnapTask& bounded, BestSchedule& best);

  /// Raises the search's bound as far as this reasoning goes. False if the search should stop.
  bool tighten(const search::Yield& yield);

  [[nodiscard]] Time quantum() const { return quantum_; }
  /// No earliest schedule is longer, gaps aside.
  [[nodiscard]] Time horizon() const { return horizon_; }
  [[nodiscard]] Time earliest(Point point) const { return heads_[point]; }
  /// In a schedule that ends by `limit`.
  [[nodiscard]] Time latest(Point point, Time limit) const;

  const SnapTask& snap_task;

 private:
  [[nodiscard]] Point point_of(std::size_t snap) const;
  [[nodiscard]] Time duration_of(const Cumulative& load, double work) const;
  [[nodiscard]] Time completion(const Cumulative& load, const Bits& snaps, bool backwards) const;
  [[nodiscard]] Time bound_by(Cumulative load) const;
  [[nodiscard]] Time head_of(Snap snap) const;
  [[nodiscard]] Time tail_of(Snap snap) const;
  bool raise(Point point, Time time, bool backwards);
  void raise_until_stable(bool backwards);
  void find_clique();
  void keep_best_cliques();
  void publish_bound();

  const Instance& instance_;
  const analysis::Structure& structure_;
  BestSchedule& best_;
  search::Random random_;
  Time quantum_ = 0;
  Time horizon_ = 0;
  /// By point.
  std::vector<Time> heads_;
  std::vector<Time> tails_;
  /// Sorted, the one with the best bound first.
  std::vector<std::vector<StepId>> cliques_;
  /// The resources, then the cliques.
  std::vector<Cumulative> loads_;
};

/// The heaviest resource's work over its capacity. Linear, so that it suits a plan of any size.
[[nodiscard]] Time load_bound(const Instance& instance);

}  // namespace loosen::temporal
