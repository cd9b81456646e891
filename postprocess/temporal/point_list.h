#pragma once

#include "postprocess/temporal/instance.h"
#include "postprocess/temporal/network.h"

namespace loosen::temporal {

/// A valid trace, and the gaps with which it has a schedule.
struct Candidate {
  Trace trace;
  Gaps gaps;
};

/// Turns a priority list of points into a valid run and its earliest schedule, by the full rules of
/// the plan. Every search ends here, so that none can offer what is not valid. Belongs to one
/// thread.
///
/// Points that can only happen together are one item of the list, and so move as one. The first of
/// them stands for all.
class PointList {
 public:
  explicit PointList(const Instance& instance);

  /// The list for a trace, whose happenings are taken apart as far as they can be. Later lists must
  /// have the same items.
  [[nodiscard]] std::vector<Point> items_of(const Trace& trace);

  /// Always takes the first item that can happen, and leaves the list in that order. Timed literals
  /// keep their own order. False if items are left over or the goal fails.
  bool decode(std::vector<Point>& list);
  /// Schedules what was last decoded; see `Network::schedule`. Where that fails or is late, it
  /// tries without gaps around `over all` conditions.
  bool schedule();

  /// These speak of the last list that was scheduled.
  [[nodiscard]] const Run& run() const { return run_; }
  [[nodiscard]] const Network& network() const { return is_tight_ ? tight_ : spaced_; }

 private:
  bool attempt(Point item);
  bool apply(Event event);
  [[nodiscard]] bool can_coincide(std::size_t first_event) const;

  const TemporalPlan& plan_;
  std::shared_ptr<Simulation> simulation_;
  Network spaced_;
  Network tight_;
  bool is_tight_ = false;
  Run run_;
  /// By item: the points that happen with it.
  std::vector<std::vector<Point>> companions_;
  std::vector<Point> timed_order_;
  std::size_t next_timed_ = 0;
  std::vector<Point> taken_;
  std::vector<Point> waiting_;
};

/// The candidate's earliest schedule.
[[nodiscard]] TemporalSolution solution_of(const TemporalPlan& plan, const Candidate& candidate);

}  // namespace loosen::temporal
