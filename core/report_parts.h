#pragma once

#include "core/report.h"
#include "core/simulation.h"
#include "core/uses.h"

/// What the reports of classical and temporal plans have in common.
namespace loosen {

constexpr Endpoint endpoint_of(Point point) {
  return is_start(point) ? Endpoint::start : Endpoint::end;
}
constexpr Point point_at(StepId step, Endpoint endpoint) {
  return endpoint == Endpoint::start ? start_of(step) : end_of(step);
}

/// Such as "#3 (move a b)".
[[nodiscard]] std::string step_name(const Report& report, StepId step);

/// Of a classical plan, with the reasons that the two steps themselves give, if any.
[[nodiscard]] Ordering ordering_between(const Task& task, Arc arc);

/// The steps with their times and windows, their resources, and the totals that follow from them.
void add_steps(const Task& task, const Schedule& starts, const std::vector<Time>& durations,
               const std::vector<Time>& slacks, Report& report);

/// Groups of points that must coincide, as `PointNetwork` finds them.
void add_coincident(const std::vector<std::vector<Point>>& groups, Report& report);

/// The conflicts among the accessors of one atom, with each list sorted; nothing if they have none.
[[nodiscard]] std::optional<Exclusion> exclusion_over(const AtomInfo& atom,
                                                      std::span<const Accessor> accessors);

/// Those of every atom for which `is_wanted(atom, accessors)` holds. The accessors follow
/// `sequence`.
[[nodiscard]] std::vector<Exclusion> exclusions_of(
    const Task& task, std::span<const StepId> sequence,
    const std::function<bool(Atom, std::span<const Accessor>)>& is_wanted);

}  // namespace loosen
