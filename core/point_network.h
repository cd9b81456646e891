#pragma once

#include <span>

#include "core/temporal_plan.h"

namespace loosen {

/// A simple temporal network over a plan's points: links with least gaps, and a fixed duration
/// between the two ends of each step. Points past those of the steps are timed literals, which
/// never move. It owns nothing.
///
/// Every constraint has the form "this point is at least so much after that one". So the earliest
/// times are longest paths, and times exist exactly if no cycle has a positive length. Both are
/// found by Bellman and Ford's passes.
class PointNetwork {
 public:
  /// `durations` is by step. The passes are fewest if the links come in the order of time.
  PointNetwork(std::span<const Link> links, std::span<const Time> durations)
      : links_(links), durations_(durations) {}

  /// Raises `times`, by point, until all links into steps hold. Each step's two ends must already
  /// be its duration apart. `causes` gets the point that set each time; a point that starts a chain
  /// names itself. False if there are no such times. A link into a timed literal may be left
  /// broken.
  [[nodiscard]] bool find_earliest(std::vector<Time>& times, std::vector<Point>& causes) const;

  /// Lowers `times` until all links out of steps hold. `find_earliest` must have succeeded.
  void find_latest(std::vector<Time>& times) const;

  /// The groups of two or more points that the links tie in a cycle without gaps, and that so must
  /// coincide. Sorted.
  [[nodiscard]] std::vector<std::vector<Point>> coinciding_points() const;

 private:
  [[nodiscard]] bool is_fixed(Point point) const { return step_of(point) >= durations_.size(); }
  /// Moves a point, and with it the other end of its step.
  void move(Point point, Time time, std::vector<Time>& times) const;

  std::span<const Link> links_;
  std::span<const Time> durations_;
};

}  // namespace loosen
