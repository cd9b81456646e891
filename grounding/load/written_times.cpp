#include "grounding/load/written_times.h"

#include "grounding/load/missing_times.h"
#include "grounding/load/ordered_times.h"
#include "grounding/load/rounded_times.h"

namespace loosen::grounding {

bool is_numbered_list(const GroundPlan& plan, const parser::PlanSyntax& written) {
  constexpr double whole_number_rounding = 0.5;
  if (written.shape != parser::PlanShape::timed || written.steps.empty() ||
      *written.steps[0].start > 1)
    return false;
  bool lacks_a_duration = false;
  for (const StepId id : Ids<StepId>(plan.size())) {
    const std::uint32_t place = plan.steps()[id].written.value();
    const parser::PlanStep& step = written.steps[place];
    const bool counts_on = step.start == *written.steps[0].start + place;
    if (step.duration || !counts_on || step.start_rounding < whole_number_rounding) return false;
    lacks_a_duration = lacks_a_duration || plan.action(id).is_durative();
  }
  return lacks_a_duration;
}

std::vector<Timing> written_timings(const GroundPlan& plan, const parser::PlanSyntax& written,
                                    Time epsilon) {
  const bool has_all_steps = plan.size() == written.steps.size();
  if (written.shape == parser::PlanShape::ordered && !written.has_times() && has_all_steps)
    return earliest_by_orderings(plan, written, epsilon);
  if (!has_real_times(plan, written))
    return one_after_another(plan, first_ids<StepId>(plan.size()), epsilon);
  std::vector<Timing> timings;
  for (const GroundStep& ground : plan.steps()) {
    const parser::PlanStep& step = written.steps[ground.written.value()];
    const std::optional<Time> duration =
        step.duration ? std::optional(to_time(*step.duration)) : std::nullopt;
    timings.push_back({to_time(*step.start), duration, duration_tolerance(step)});
  }
  return timings;
}

void check_orderings(const GroundPlan& plan, const parser::PlanSyntax& written,
                     const Schedule& starts, const std::vector<Time>& durations) {
  const auto time_of = [&](std::size_t step, bool at_end) {
    return starts[step] + (at_end ? durations[step] : 0);
  };
  for (const parser::PlanOrdering& ordering : written.orderings) {
    const Time distance =
        time_of(ordering.after, ordering.to_end) - time_of(ordering.before, !ordering.from_start);
    const Time gap = to_time(ordering.gap.value_or(0));
    if (distance >= gap) continue;
    throw InvalidPlan(plan.place(StepId(ordering.after)) +
                          " comes too early for its ordering after " +
                          plan.label(StepId(ordering.before)) +
                          (gap > 0 ? ", which has a gap of " + format_time(gap) : ""),
                      plan.fault_at(StepId(ordering.after), FaultKind::order));
  }
  for (const auto& [one, other] : written.turns) {
    if (time_of(one, true) < starts[other] || time_of(other, true) < starts[one]) continue;
    throw InvalidPlan(
        plan.place(StepId(other)) + " must not overlap or touch " + plan.label(StepId(one)),
        plan.fault_at(StepId(other), FaultKind::conflict));
  }
  for (const parser::PlanTimeBound& bound : written.time_bounds) {
    const Time later_by = time_of(bound.step, bound.at_end) - to_time(bound.time);
    if ((bound.after ? later_by : -later_by) >= to_time(bound.gap)) continue;
    const char* fault = bound.after ? " comes too early for its ordering after time "
                                    : " comes too late for its ordering before time ";
    throw InvalidPlan(plan.place(StepId(bound.step)) + fault + format_time(to_time(bound.time)),
                      plan.fault_at(StepId(bound.step), FaultKind::order));
  }
}

}  // namespace loosen::grounding
