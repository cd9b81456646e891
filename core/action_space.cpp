#include "core/action_space.h"

#include "loosen/invariant.h"

namespace loosen {

Trace trace_of(const std::vector<StepId>& sequence) {
  Trace trace;
  for (const StepId step : sequence) trace.push_back({start_of(step)});
  return trace;
}

ActionPlan in_sequence(std::vector<ActionId> actions) {
  Trace trace = trace_of(first_ids<StepId>(actions.size()));
  return {std::move(actions), std::move(trace)};
}

ActionPlan at_times(std::vector<ActionId> actions, const std::vector<Time>& starts,
                    std::vector<Time> durations) {
  std::vector<Point> points = first_ids<Point>(2 * actions.size());
  stable_sort_by(points, [&](Point point) {
    const Time duration = is_start(point) ? 0 : durations[step_of(point)];
    return std::pair(starts[step_of(point)] + duration, duration == 0);
  });
  ActionPlan plan{.actions = std::move(actions),
                  .durations = std::move(durations),
                  .is_temporal = true,
                  .starts = starts};
  for (const Point point : points) plan.trace.push_back({point});
  return plan;
}

ActionPlan subplan(const ActionPlan& plan, const std::vector<bool>& kept) {
  LOOSEN_ASSERT(kept.size() == plan.actions.size());
  ActionPlan rest{.is_temporal = plan.is_temporal};
  std::vector<StepId> new_ids(kept.size());
  for (const StepId step : Ids<StepId>(kept.size())) {
    if (!kept[step]) continue;
    new_ids[step] = StepId(rest.actions.size());
    rest.actions.push_back(plan.actions[step]);
    if (plan.is_temporal) rest.durations.push_back(plan.durations[step]);
  }

  const std::size_t removed_points = 2 * (kept.size() - rest.actions.size());
  for (const Event event : plan.trace) {
    const StepId step = step_of(event.point);
    const bool is_timed_literal = step >= kept.size();
    if (is_timed_literal) {
      rest.trace.push_back({Point(event.point - removed_points), false});
    } else if (kept[step]) {
      rest.trace.push_back(
          {is_start(event.point) ? start_of(new_ids[step]) : end_of(new_ids[step]), false});
    }
    if (event.ends_happening && !rest.trace.empty()) rest.trace.back().ends_happening = true;
  }
  return rest;
}

}  // namespace loosen
