#pragma once

#include "postprocess/search/sat.h"
#include "postprocess/temporal/windows.h"

namespace loosen::temporal {

/// If `condition` holds, `to` comes at least `lag` and `ticks` after `from`.
struct Edge {
  Point from;
  Point to;
  /// A duration, its negative, or 0.
  Time lag = 0;
  /// What keeps apart snaps that cannot coincide; see `SnapTask::gap`.
  Time ticks = 0;
  search::Lit condition = search::Sat::yes;
};

/// Finds out whether edges leave every point a time in its window, and if not, which are to blame.
///
/// It keeps the earliest times as edges come in. An edge fails if it pushes a point past its latest
/// time, or comes round to push its own source. Each time remembers the edge that set it, so
/// following those back gives a path or a cycle that is too long. No schedule has all its edges,
/// which is a clause.
class PathCheck {
 public:
  using Clause = std::vector<search::Lit>;

  /// For schedules that end by `limit`.
  PathCheck(const Windows& windows, Time limit);

  /// Takes the edge, or leaves it out and returns the clause.
  [[nodiscard]] std::optional<Clause> add(const Edge& edge);
  /// The edges so far hold in every schedule, and `clear` goes back to them.
  void fix();
  void clear();
  /// False if the fixed edges pass the new limit.
  [[nodiscard]] bool set_limit(Time limit);

  [[nodiscard]] Time time(Point point) const { return times_[point]; }
  [[nodiscard]] Time makespan() const;

 private:
  using EdgeId = std::uint32_t;
  struct Change {
    Point point;
    Time time;
    EdgeId cause;
  };

  [[nodiscard]] Clause explain_cycle(EdgeId closing, EdgeId added) const;
  [[nodiscard]] Clause explain_lateness(EdgeId last, EdgeId added) const;
  [[nodiscard]] std::optional<Clause> relax(EdgeId id, EdgeId added);

  const Windows& windows_;
  std::vector<Edge> edges_;
  std::size_t fixed_edges_ = 0;
  /// By point.
  std::vector<std::vector<EdgeId>> leaving_;
  std::vector<Time> times_;
  std::vector<Time> fixed_times_;
  std::vector<Time> latest_;
  std::vector<EdgeId> causes_;
  /// What the edge that is being added has changed. It is also the queue of points to go on from.
  std::vector<Change> trail_;
  std::vector<bool> is_queued_;
};

}  // namespace loosen::temporal
