#pragma once

#include "postprocess/improve/routing/ruin_and_recreate.h"
#include "postprocess/improve/routing/segment_exchange.h"

namespace loosen::improving {

/// Anneals a plan as the tours of a routing problem.
///
/// It takes the roads out, changes the order of the stops and their vehicles, and judges each
/// change by distances that it looks up. Only one that passes is run, with the shortest ways put
/// back. So a move needs no heuristic search, and every plan that it accepts has been simulated.
class Router {
 public:
  explicit Router(Worker& worker);

  /// `technique` is `reroute` or `exchange`. Gives the last of the cheapest plans that it has met.
  /// Nothing if the stops cannot be run with other ways between them.
  [[nodiscard]] std::optional<Sequence> anneal(const Sequence& plan, search::Technique technique);

 private:
  [[nodiscard]] Sequence stops_of(const Sequence& plan) const;
  [[nodiscard]] double mean_leg(const Sequence& plan) const;

  Worker& worker_;
  Tour tour_;
  Driver driver_;
  RuinAndRecreate jobs_;
  SegmentExchange segments_;
  /// The work for each stop.
  double reroute_effort_ = tuning::improve::first_tour_effort;
  double exchange_effort_ = tuning::improve::first_tour_effort;
};

}  // namespace loosen::improving
