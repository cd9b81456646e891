#include "postprocess/temporal/best_schedule.h"

namespace loosen::temporal {

void BestSchedule::offer_schedule(const Network& network, const Run& run) {
  const Time makespan = network.makespan();
  const Time lateness = network.lateness();
  offer(makespan, lateness, [&] { return Candidate{run.trace, network.gaps()}; });

  // A chain has at most one gap for each point.
  const Time most_gaps = static_cast<Time>(run.trace.size()) * network.gaps().conflict;
  if (lateness > 0 || makespan - most_gaps >= least_bare_) return;
  const Time bare = network.bare_makespan(run);
  {
    const std::scoped_lock lock(mutex_);
    least_bare_ = std::min<Time>(least_bare_, bare);
  }
  stop_if_closed();
}

void BestSchedule::offer_trace(const Trace& trace, PointList& list) {
  std::vector<Point> items = list.items_of(trace);
  if (list.decode(items) && list.schedule()) offer_schedule(list.network(), list.run());
}

void BestSchedule::raise_bound(Time bound) {
  raise_lower(bound);
  stop_if_closed();
}

void BestSchedule::stop_if_closed() {
  if (!is_closed()) return;
  abandon();
  const std::scoped_lock lock(mutex_);
  count_proof();
}

}  // namespace loosen::temporal
