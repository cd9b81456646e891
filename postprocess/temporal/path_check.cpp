#include "postprocess/temporal/path_check.h"

namespace loosen::temporal {

PathCheck::PathCheck(const Windows& windows, Time limit) : windows_(windows) {
  const std::size_t points = windows.snap_task.instance.plan.points();
  for (const Point point : Ids<Point>(points)) {
    times_.push_back(windows.earliest(point));
    latest_.push_back(windows.latest(point, limit));
  }
  fixed_times_ = times_;
  leaving_.resize(points);
  causes_.resize(points);
  is_queued_.resize(points);
}

void PathCheck::fix() {
  fixed_edges_ = edges_.size();
  fixed_times_ = times_;
}

void PathCheck::clear() {
  for (; edges_.size() > fixed_edges_; edges_.pop_back()) leaving_[edges_.back().from].pop_back();
  times_ = fixed_times_;
}

bool PathCheck::set_limit(Time limit) {
  bool fits = true;
  for (const Point point : Ids<Point>(latest_.size())) {
    latest_[point] = windows_.latest(point, limit);
    fits = fits && fixed_times_[point] <= latest_[point];
  }
  return fits;
}

PathCheck::Clause PathCheck::explain_cycle(EdgeId closing, EdgeId added) const {
  Clause clause{-edges_[closing].condition};
  for (EdgeId id = closing; id != added;) {
    id = causes_[edges_[id].from];
    clause.push_back(-edges_[id].condition);
  }
  return clause;
}

/// Goes back only until a point is late enough by the fixed edges alone.
PathCheck::Clause PathCheck::explain_lateness(EdgeId last, EdgeId added) const {
  Clause clause;
  std::optional<std::size_t> place_of_added;
  Time needed = latest_[edges_[last].to] + 1;
  for (EdgeId id = last;; id = causes_[edges_[id].from]) {
    // The new edge may close a cycle that the times have not yet come round.
    if (id == added && place_of_added)
      return {clause.begin() + static_cast<std::ptrdiff_t>(*place_of_added), clause.end()};
    if (id == added) place_of_added = clause.size();
    const Edge& edge = edges_[id];
    clause.push_back(-edge.condition);
    needed -= edge.lag + edge.ticks;
    if (fixed_times_[edge.from] >= needed) return clause;
  }
}

std::optional<PathCheck::Clause> PathCheck::relax(EdgeId id, EdgeId added) {
  const Edge& edge = edges_[id];
  const Time time = times_[edge.from] + edge.lag + edge.ticks;
  if (time <= times_[edge.to]) return std::nullopt;
  if (edge.to == edges_[added].from) return explain_cycle(id, added);
  if (time > latest_[edge.to]) return explain_lateness(id, added);
  trail_.push_back({edge.to, times_[edge.to], causes_[edge.to]});
  is_queued_[edge.to] = true;
  times_[edge.to] = time;
  causes_[edge.to] = id;
  return std::nullopt;
}

std::optional<PathCheck::Clause> PathCheck::add(const Edge& edge) {
  const auto added = static_cast<EdgeId>(edges_.size());
  edges_.push_back(edge);
  trail_.clear();
  std::optional<Clause> clause = relax(added, added);
  for (std::size_t next = 0; next < trail_.size() && !clause; ++next) {
    const Point point = trail_[next].point;
    if (!is_queued_[point]) continue;
    is_queued_[point] = false;
    for (auto id = leaving_[point].begin(); id != leaving_[point].end() && !clause; ++id)
      clause = relax(*id, added);
  }
  if (!clause) {
    leaving_[edge.from].push_back(added);
    return std::nullopt;
  }
  for (auto change = trail_.rbegin(); change != trail_.rend(); ++change) {
    times_[change->point] = change->time;
    causes_[change->point] = change->cause;
  }
  edges_.pop_back();
  sort_unique(*clause);
  return clause;
}

Time PathCheck::makespan() const {
  const Instance& instance = windows_.snap_task.instance;
  Time end = 0;
  for (const StepId step : instance.task.step_ids()) end = std::max(end, times_[end_of(step)]);
  return end;
}

}  // namespace loosen::temporal
