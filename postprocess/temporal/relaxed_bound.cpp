#include "postprocess/temporal/relaxed_bound.h"

#include "core/tolerances.h"
#include "postprocess/search/tuning.h"

namespace loosen::temporal {
namespace {

class DeleteRelaxation {
 public:
  DeleteRelaxation(const Instance& instance, Time gap)
      : plan_(instance.plan),
        task_(instance.task),
        gap_(gap),
        least_durations_(instance.least_durations),
        times_(2 * task_.size()) {
    times_.insert(times_.end(), plan_.timed.begin(), plan_.timed.end());
  }

  /// One pass. False if no time rose.
  bool raise_times() {
    first_produced_.assign(task_.literal_count(), never);
    for (const Point point : Ids<Point>(plan_.points())) {
      for (const Literal literal : plan_.may_produce[point])
        first_produced_[literal] = std::min(first_produced_[literal], times_[point]);
    }
    const std::vector<Time> before = times_;
    for (const StepId step : task_.step_ids()) raise_step(step);
    return times_ != before;
  }

  [[nodiscard]] Time bound() const {
    Time last_end = 0;
    for (const StepId step : task_.step_ids()) {
      if (times_[end_of(step)] > task_.steps[step].deadline) return never;
      last_end = std::max(last_end, times_[end_of(step)]);
    }
    return last_end;
  }

 private:
  void raise_step(StepId step) {
    Time& start = times_[start_of(step)];
    start = std::max(start, task_.steps[step].release);
    start = std::max(start, available(plan_.needs[start_of(step)], gap_, step));
    if (least_durations_[step] > tolerance::simultaneous)
      start = std::max(start, available(plan_.steps[step].protects, 0, step));
    Time& end = times_[end_of(step)];
    end = std::max(end, start + least_durations_[step]);
    end = std::max(end, available(plan_.needs[end_of(step)], gap_, step));
  }

  /// The earliest that a point of the step can rely on all these literals.
  [[nodiscard]] Time available(const std::vector<Literal>& literals, Time gap, StepId step) const {
    Time time = 0;
    for (const Literal literal : literals) {
      if (task_.initial[literal] || first_produced_[literal] == never) continue;
      // A step's own two ends need no gap.
      const bool may_supply_itself = contains_sorted(plan_.may_produce[start_of(step)], literal);
      time = std::max(time, first_produced_[literal] + (may_supply_itself ? 0 : gap));
    }
    return time;
  }

  const TemporalPlan& plan_;
  const Task& task_;
  Time gap_;
  /// By step, by point, and by literal.
  const std::vector<Time>& least_durations_;
  std::vector<Time> times_;
  std::vector<Time> first_produced_;
};

}  // namespace

Time relaxed_bound(const Instance& instance, Time gap, const SearchOptions& options) {
  DeleteRelaxation relaxation(instance, gap);
  for (int pass = 0; pass < tuning::point_search::most_bound_passes; ++pass) {
    if (!relaxation.raise_times() || relaxation.bound() == never || options.expired()) break;
  }
  return relaxation.bound();
}

}  // namespace loosen::temporal
