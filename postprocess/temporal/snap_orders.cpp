#include "postprocess/temporal/snap_orders.h"

#include "core/concurrency.h"

namespace loosen::temporal {
namespace {

using search::Lit;
using search::Sat;

std::uint64_t pair_key(StepId one, StepId other) {
  return static_cast<std::uint64_t>(one) << 32U | other;
}

}  // namespace

SnapOrders::SnapOrders(Sat& sat, const Windows& windows, Gaps gaps, Time makespan,
                       const Trace& guide)
    : sat_(sat),
      windows_(windows),
      snap_task_(windows.snap_task),
      instance_(snap_task_.instance),
      gaps_(gaps),
      guide_(instance_.plan.points()) {
  for (std::size_t place = 0; place < guide.size(); ++place) guide_[guide[place].point] = place;
  lower_makespan(makespan);
  add_fixed_edges();
}

void SnapOrders::lower_makespan(Time makespan) {
  limit_ = (makespan - 1) / windows_.quantum() * windows_.quantum();
}

Time SnapOrders::linker_gap(Point before, Point after) const {
  const TemporalPlan& plan = instance_.plan;
  const Step& first = instance_.rules.certain[before];
  const Step& second = instance_.rules.certain[after];
  Time gap = 0;
  const auto widen_for = [&](const std::vector<Literal>& effects, Point protector) {
    for_each_shared(effects, plan.steps[step_of(protector)].protects,
                    [&](Literal) { gap = gaps_.invariant; });
  };
  if (!plan.is_timed(after) && is_start(after)) widen_for(first.produces, after);
  if (!plan.is_timed(before) && !is_start(before)) widen_for(second.threatens, before);
  const bool are_timed = plan.is_timed(before) && plan.is_timed(after);
  return !are_timed && accesses_clash(first.accesses, second.accesses) ? gaps_.conflict : gap;
}

Edge SnapOrders::edge_between(Snap before, Snap after, Lit condition) const {
  const Anchor from = snap_task_.anchor(before);
  const Anchor to = snap_task_.anchor(after);
  Time ticks = from.offset + snap_task_.gap(before, after) - to.offset;
  if (gaps_.conflict > 0) ticks = std::max(ticks, linker_gap(from.point, to.point));
  return {.from = from.point, .to = to.point, .ticks = ticks, .condition = condition};
}

bool SnapOrders::can_hold(const Edge& edge) const {
  return windows_.earliest(edge.from) <= windows_.latest(edge.to, limit_);
}

void SnapOrders::add_edge(const Edge& edge) {
  if (edge.condition != Sat::no) edges_.push_back(edge);
}

void SnapOrders::add_fixed_edges() {
  for (const StepId step : instance_.task.step_ids()) {
    const Time duration = instance_.least_durations[step];
    add_edge({start_of(step), end_of(step), duration});
    if (instance_.has_fixed_duration[step]) add_edge({end_of(step), start_of(step), -duration});
  }
  for (const Snap snap : snap_task_.task().step_ids()) {
    for (const Snap before : snap_task_.predecessors(snap)) {
      const Edge edge = edge_between(before, snap, Sat::yes);
      const bool is_within_step =
          !instance_.plan.is_timed(edge.from) && step_of(edge.from) == step_of(edge.to);
      if (!is_within_step) add_edge(edge);
    }
  }
}

/// A literal that puts `one` before `other` if true, and `other_first` before `one_second` if
/// false. The solver tries false first, so the variable's sign follows the guide.
Lit SnapOrders::either(Snap one, Snap other, Snap other_first, Snap one_second) {
  Edge forward = edge_between(one, other, Sat::yes);
  Edge backward = edge_between(other_first, one_second, Sat::no);
  if (!can_hold(forward)) {
    forward.condition = Sat::no;
  } else if (can_hold(backward)) {
    forward.condition = guide_[forward.from] < guide_[forward.to] ? -sat_.fresh() : sat_.fresh();
  }
  backward.condition = -forward.condition;
  add_edge(forward);
  add_edge(backward);
  return forward.condition;
}

Lit SnapOrders::precedes(Snap one, Snap other) {
  if (snap_task_.structure().later[one][other]) return Sat::yes;
  if (snap_task_.structure().later[other][one]) return Sat::no;
  const Point first = snap_task_.anchor(one).point;
  const Point second = snap_task_.anchor(other).point;
  const bool are_of_steps = !instance_.plan.is_timed(first) && !instance_.plan.is_timed(second);
  if (are_of_steps && snap_task_.disjoint()[step_of(first)][step_of(second)])
    return ends_before(step_of(first), step_of(second));
  // Only an analysis that was cut short leaves these open.
  if (are_of_steps ? step_of(first) == step_of(second)
                   : instance_.plan.is_timed(first) == instance_.plan.is_timed(second))
    return one < other ? Sat::yes : Sat::no;
  if (other < one) return -precedes(other, one);
  Lit& lit = snap_orders_[pair_key(one, other)];
  if (lit == 0) lit = either(one, other, other, one);
  return lit;
}

/// Of steps that may overlap, the literal says nothing if it is false.
Lit SnapOrders::ends_before(StepId one, StepId other) {
  const Snap end = snap_task_.snap_of(end_of(one));
  const Snap start = snap_task_.snap_of(start_of(other));
  if (snap_task_.structure().later[end][start]) return Sat::yes;
  const bool are_disjoint = snap_task_.disjoint()[one][other];
  const Snap other_end = snap_task_.snap_of(end_of(other));
  const Snap own_start = snap_task_.snap_of(start_of(one));
  if (snap_task_.structure()
          .later[are_disjoint ? other_end : start][are_disjoint ? own_start : end])
    return Sat::no;
  if (are_disjoint && other < one) return -ends_before(other, one);
  Lit& lit = step_orders_[pair_key(one, other)];
  if (lit != 0) return lit;
  if (are_disjoint) return lit = either(end, start, other_end, own_start);
  lit = can_hold(edge_between(end, start, Sat::yes)) ? sat_.fresh() : Sat::no;
  add_edge(edge_between(end, start, lit));
  return lit;
}

}  // namespace loosen::temporal
