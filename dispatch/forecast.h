#pragma once

#include <map>

#include "dispatch/dispatcher.h"
#include "dispatch/min_heap.h"
#include "dispatch/playbook.h"

namespace loosen::dispatch {

/// Tells at the first moment that it can be known which limits the planned durations will miss.
///
/// A point's *due time* is the latest that lets every limit after it be met. Only waits hold up a
/// step before a limit, since its rivals keep their turns (core/delay.h). So a limit will be missed
/// exactly if some point before it has not happened by its due time. The forecast sleeps until one
/// is overdue, and follows only the paths from there that are too long. A limit is told once and
/// then no longer counts, which makes the due times on those paths later. The others may be left
/// too early; that costs a look, and tells nothing false.
///
/// If each update brings one more of thousands of distant limits into danger, those paths add up to
/// the square of the plan. So the walks are paid from a credit that grows with the updates. While
/// it is overdrawn, overdue points are only noted, and one later walk serves them all.
class Forecast {
 public:
  /// `is_past` is by point: it has happened, or never will.
  Forecast(const Playbook& playbook, const std::vector<bool>& is_past);

  /// Call it before the points that happen at this time are past.
  void advance(Time now, std::vector<Lateness>& late);
  /// The first time at which a point will be overdue, or `never`.
  [[nodiscard]] Time next_alarm();

 private:
  template <class Visit>
  void for_each_successor(Point point, const Visit& visit) const;
  void update_due_time(Point point);

  const Playbook& playbook_;
  const std::vector<bool>& is_past_;
  /// By point; empty if there is no limit.
  std::vector<Time> limits_;
  std::vector<Time> due_times_;
  std::vector<std::uint32_t> places_;
  MinHeap<std::pair<Time, Point>> alarms_;
  /// By place: when each overdue point is expected.
  std::map<std::uint32_t, Time> overdue_;
  std::int64_t credit_ = 0;
};

}  // namespace loosen::dispatch
