#pragma once

#include "dispatch/min_heap.h"
#include "supervise/course.h"

namespace loosen::supervise {

/// Watches a course for steps that are overdue or will be late, and rations what is done about
/// them.
class Timekeeper {
 public:
  explicit Timekeeper(const Course& course);

  /// For a step that has just started, or whose end has just been announced.
  void watch(StepId step);
  /// Once for each update. True if a step has become overdue, or has been so for twice as long.
  bool advance(Time now);
  /// When that will next be so, if any step is waiting; or `never`.
  [[nodiscard]] Time next_alarm() const;

  /// True if one of a dispatcher's alarms is the first for its point since `forget_alarms`.
  bool has_new_alarm(const std::vector<Lateness>& alarms);
  void forget_alarms() { alarmed_.clear(); }
  /// Whether a search for a better order can be paid for; it then is.
  [[nodiscard]] bool pays_for_search();

  /// The points that will be late, where that is news. A dispatcher's `alarms` come at the first
  /// moment, and so say only that a point is just late.
  [[nodiscard]] std::vector<Lateness> lateness(std::vector<Lateness> alarms, bool has_new_forecast,
                                               Time now);

 private:
  using StepEnd = std::pair<StepId, Endpoint>;

  [[nodiscard]] bool pays(std::int64_t price);

  const Course& course_;
  dispatch::MinHeap<std::pair<Time, StepId>> overdue_alarms_;
  std::set<StepEnd> alarmed_;
  /// What was last said of each late point.
  std::map<StepEnd, Time> forecasts_;
  std::int64_t credit_;
};

}  // namespace loosen::supervise
