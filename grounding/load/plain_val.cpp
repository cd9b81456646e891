#include "grounding/load/plain_val.h"

#include "core/happening.h"
#include "grounding/compile/witness.h"
#include "grounding/simulate/footprint.h"

namespace loosen::grounding {
namespace {

using TimedPoint = std::pair<double, Point>;

std::vector<TimedPoint> points_by_time(const GroundPlan& plan, const std::vector<Timing>& timings) {
  std::vector<TimedPoint> points;
  for (const auto& [time, point] : timed_points(plan)) points.emplace_back(to_units(time), point);
  for (const StepId step : Ids<StepId>(plan.size())) {
    const double start = to_units(timings[step].start);
    points.emplace_back(start, start_of(step));
    if (plan.action(step).is_durative() && timings[step].duration)
      points.emplace_back(start + to_units(*timings[step].duration), end_of(step));
  }
  std::ranges::sort(points, {}, &TimedPoint::first);
  return points;
}

bool has_sure_conflict(const GroundPlan& plan, std::span<const TimedPoint> points) {
  Happening happening(plan.size());
  for (const auto& [time, point] : points) {
    const std::vector<std::uint32_t> sure = sure_effects(plan, plan.snap(point));
    for (const Access access : footprint(plan, point, sure).accesses) {
      if (happening.add(point, access)) return true;
    }
  }
  return false;
}

}  // namespace

bool may_pass_plain_val(const GroundPlan& plan, const std::vector<Timing>& timings) {
  const std::vector<TimedPoint> points = points_by_time(plan, timings);
  for (auto first = points.begin(); first != points.end();) {
    const double limit = first->first + to_units(tolerance::joined_by_val);
    const auto last =
        std::find_if(first, points.end(), [&](const TimedPoint& one) { return one.first > limit; });
    if (last - first > 1 && has_sure_conflict(plan, {first, last})) return false;
    first = last;
  }
  return true;
}

}  // namespace loosen::grounding
