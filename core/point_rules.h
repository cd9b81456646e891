#pragma once

#include <optional>

#include "core/simulation.h"

namespace loosen {

/// A value of a counter, as a whole number of millionths.
using Level = std::int64_t;
/// Past any level that a counter can reach, with room to add to it.
inline constexpr Level unlimited = std::numeric_limits<Level>::max() / 4;

/// A fluent that the plan only ever increases and decreases, by constants and unconditionally. Its
/// level after some points is the same in whatever order they came.
struct Counter {
  struct Change {
    Point point;
    Level amount = 0;
  };
  /// The level has to be in this range just before the point or, for `over_all`, all through the
  /// step that starts there.
  struct Limit {
    Point point;
    bool over_all = false;
    Level least = -unlimited;
    Level most = unlimited;
  };

  Atom fluent;
  Level initial = 0;
  /// At most one for a point, and one limit for a point and its `over_all`.
  std::vector<Change> changes;
  std::vector<Limit> limits;
};

/// What is true of a temporal plan's points in every valid order of them. A footprint, in contrast,
/// tells of one run. Bounds rest on these rules, and so hold whatever the run.
struct PointRules {
  /// By point: the literals that it is sure to consume, and the effects and accesses that it is
  /// sure to have.
  std::vector<Step> certain;
  /// By point: true if `certain` and the counters say all that it needs and does.
  std::vector<bool> is_plain;
  /// By atom: true if some effect on it depends on a condition.
  std::vector<bool> is_conditional;
  std::vector<Counter> counters;
  /// The literals that the goal is sure to need, and the atoms that it mentions. Both sorted.
  std::vector<Literal> goal;
  std::vector<Atom> goal_reads;
  /// By step: its duration in time units, if its action allows that one and no other in every
  /// state.
  std::vector<std::optional<double>> only_durations;
  /// True if every point is plain, the goal is literals and comparisons of counters, each `over
  /// all` condition is literals and limits, and no duration depends on the state.
  bool is_all_plain = false;
};

}  // namespace loosen
