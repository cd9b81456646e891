#pragma once

#include "core/temporal_plan.h"

namespace loosen::temporal {

struct Demand {
  StepId step;
  Level amount = 1;
};

/// In every valid schedule, the steps that run at one moment ask for at most the capacity. A step
/// runs from its start up to, and not at, its end.
struct Cumulative {
  Level capacity = 1;
  /// Only of steps that are sure to take time.
  std::vector<Demand> demands;
  /// The atom or fluent that stands for it, if keeping the capacity is all that its literals and
  /// limits ask of a schedule, apart from a gap between the points that touch it.
  std::optional<Atom> replaces;
};

/// The user's resources, and those that the plan's own conditions and effects describe.
/// `least_durations` is by step.
///
/// A *lock* is a literal that holds initially, and that every step which deals with it needs and
/// destroys at its start and gives back at its end. While one such step runs the literal is false,
/// so no other starts.
///
/// A counter is a resource if every step that changes it takes an amount at its start and gives the
/// same back at its end, all in one direction. The running steps then hold what the level lacks of
/// its initial value. It is enough to know a level that it never falls below, and there are two
/// ways to. If every taker asks for enough to leave that level, or for that level all through its
/// run, no start can go below it. And if every giver asks for that level, then from below it no
/// step could ever end, as only an end raises the level.
[[nodiscard]] std::vector<Cumulative> find_resources(const TemporalPlan& plan,
                                                     const PointRules& rules,
                                                     std::span<const Time> least_durations);

}  // namespace loosen::temporal
