#pragma once

#include <optional>

#include "output/view/action_kinds.h"
#include "output/view/agents.h"

/// How a Gantt chart sorts the steps into lanes.
namespace loosen::output {

struct Lane {
  std::string name;
  /// By start. A step that names several objects may be in the lane of each.
  std::vector<StepId> steps;
  /// For an object: the share of the makespan in which one of its steps runs.
  std::optional<double> busy{};
};

struct LaneSet {
  /// Such as "agents" or "type truck".
  std::string key;
  /// Completes "A lane for each".
  std::string subject;
  std::vector<Lane> lanes;
};

/// The agents if there are any, and otherwise what suits the plan's size.
[[nodiscard]] LaneSet chosen_lanes(const Report& report, const std::vector<ObjectGroup>& agents,
                                   const ActionKinds& kinds);
/// That set, and then the others that a reader may want.
[[nodiscard]] std::vector<LaneSet> all_lanes(const Report& report,
                                             const std::vector<ObjectGroup>& agents,
                                             const ActionKinds& kinds);

/// By lane; see short_names.h.
[[nodiscard]] std::vector<std::string> short_lane_names(const LaneSet& set,
                                                        std::size_t most_characters);

/// The makespan, or a little if that is 0.
[[nodiscard]] Time drawn_makespan(const Report& report);
/// The earliest or the latest time for a step's start or end: a release time, a deadline or a timed
/// literal.
struct TimeLimit {
  Time time = 0;
  bool is_earliest = true;
};

/// By step. Those after the end of the plan are off the chart, and left out.
[[nodiscard]] Lists<TimeLimit> drawn_limits(const Report& report);
/// Of the steps that take time; the drawn makespan if none does.
[[nodiscard]] Time median_duration(const Report& report);

/// From a start to an end.
using TimeSpan = std::pair<Time, Time>;

/// Gives each span the first row that is free at its start. They are sorted by start.
struct PackedRows {
  explicit PackedRows(const std::vector<TimeSpan>& spans);

  std::vector<std::size_t> rows;
  std::size_t count = 0;
};

}  // namespace loosen::output
