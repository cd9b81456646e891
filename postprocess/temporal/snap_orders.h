#pragma once

#include <unordered_map>

#include "postprocess/temporal/path_check.h"

namespace loosen::temporal {

/// The variables that say which of two snaps comes first, and the edges that they stand for. Each
/// is made when it is first asked for. Two disjoint steps have one for all their snaps, and an
/// order that the `SnapTask` or the windows decide is a constant.
class SnapOrders {
 public:
  /// For schedules shorter than `makespan`; see OrderFormula for the rest.
  SnapOrders(search::Sat& sat, const Windows& windows, Gaps gaps, Time makespan,
             const Trace& guide);

  [[nodiscard]] search::Lit precedes(Snap one, Snap other);
  /// Both steps take time.
  [[nodiscard]] search::Lit ends_before(StepId one, StepId other);
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }

  void lower_makespan(Time makespan);

 private:
  [[nodiscard]] Time linker_gap(Point before, Point after) const;
  [[nodiscard]] Edge edge_between(Snap before, Snap after, search::Lit condition) const;
  [[nodiscard]] bool can_hold(const Edge& edge) const;
  void add_edge(const Edge& edge);
  void add_fixed_edges();
  [[nodiscard]] search::Lit either(Snap one, Snap other, Snap other_first, Snap one_second);

  search::Sat& sat_;
  const Windows& windows_;
  const SnapTask& snap_task_;
  const Instance& instance_;
  Gaps gaps_;
  /// The latest end without gaps that is worth having.
  Time limit_ = 0;
  /// By point: its place in the guide.
  std::vector<std::size_t> guide_;
  std::vector<Edge> edges_;
  /// By pair of snaps, the lower first; and by pair of steps.
  std::unordered_map<std::uint64_t, search::Lit> snap_orders_;
  std::unordered_map<std::uint64_t, search::Lit> step_orders_;
};

}  // namespace loosen::temporal
