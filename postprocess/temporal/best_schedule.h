#pragma once

#include "postprocess/search/incumbent.h"
#include "postprocess/temporal/point_list.h"

namespace loosen::temporal {

/// The shortest schedule so far, and the bound on it.
///
/// A schedule's *bare* makespan is what its orderings would take if all gaps were 0. The lower
/// bound counts no gaps either, so it holds for every epsilon. Once it reaches the least bare
/// makespan, some schedule is above it by its gaps alone, the best one is no longer than that, and
/// the search stops.
class BestSchedule : public search::Incumbent<Candidate> {
 public:
  explicit BestSchedule(const SearchOptions& options) : Incumbent(Objective::makespan, options) {}

  /// `network` has scheduled `run`.
  void offer_schedule(const Network& network, const Run& run);
  /// Decodes, schedules and offers a trace, which need not be valid.
  void offer_trace(const Trace& trace, PointList& list);
  void raise_bound(Time bound);

  /// `never` until a schedule meets the constraints.
  [[nodiscard]] Time least_bare() const { return least_bare_; }
  [[nodiscard]] bool is_closed() const { return lower() >= least_bare_; }

 private:
  void stop_if_closed();

  std::atomic<Time> least_bare_{never};
};

}  // namespace loosen::temporal
