#pragma once

#include "output/view/overview.h"
#include "output/view/plan_view.h"

/// Small plots of one quantity each, over the result's makespan.
namespace loosen::output {

inline constexpr const char* levels_meaning =
    "The numeric fluents that conditions or the metric depend on. Those of one function share a "
    "scale, and a dot marks the lowest value of one that falls.";
inline constexpr const char* loads_meaning =
    "How many steps use each at once. The top of a plot is its capacity.";

/// In pixels: the width at which a gauge is drawn undistorted, and the room on its left for the
/// scale.
inline constexpr double gauge_width = 370;
inline constexpr double gauge_scale_room = 46;

struct Gauge {
  std::string name;
  /// Such as "from 100 to 35; lowest 12, at 41.5".
  std::string note;
  /// With its time axis. Its scale lies to the left of it.
  Band plot;
};

struct Gauges {
  std::vector<Gauge> shown;
  /// A sentence on those that there is no room for; empty if none.
  std::string rest;
};

/// Those of fluents. What can run out comes first, and every function gets its turn.
[[nodiscard]] Gauges level_gauges(const Report& report, std::size_t most);
/// Those of the user's resources, and of the rules and atoms at which different agents take turns;
/// the busiest first.
[[nodiscard]] Gauges load_gauges(const PlanView& view, std::size_t most);

}  // namespace loosen::output
