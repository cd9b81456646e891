#include "pipeline/margin.h"

#include <cmath>

#include "core/delay.h"
#include "core/report_parts.h"
#include "grounding/load/derive.h"
#include "grounding/load/due_steps.h"

namespace loosen::pipeline {
namespace {

using grounding::InputPlan;

constexpr std::size_t most_tightenings = 6;
/// Of the time that is left, for each run of the method.
constexpr double first_run_share = 0.4;
constexpr double later_run_share = 0.7;

/// What becomes of a result's limits when its steps take longer.
struct Stretched {
  /// By step: the deadline that its own limits call for, if the paths to it stay as they are.
  std::vector<Time> deadlines;
  /// The first limit that is missed, in words; empty if none is.
  std::string fault;
};

Stretched stretched(const CheckedPlan& checked, double margin) {
  CheckedPlan copy = checked;
  copy.detail = Detail::annotated;
  const Report report = describe(std::move(copy), "");
  const StartRules rules = start_rules(report);
  const Lists<Wait> waits_to(rules.planned.size(), [&](const auto& emit) {
    for (const Wait& wait : rules.waits) emit(wait.to, wait);
  });
  std::vector<Time> times(rules.planned.size());
  for (const Point point : rules.order) {
    if (rules.ends_step(point)) {
      const StepId step = step_of(point);
      times[point] = times[start_of(step)] + to_time(to_units(rules.duration(step)) * (1 + margin));
    }
    for (const Wait& wait : waits_to[point])
      times[point] = std::max(times[point], times[wait.from] + wait.gap);
  }

  Stretched found{std::vector<Time>(report.steps.size(), never)};
  for (const auto [point, latest, is_timed_literal] : rules.limits) {
    const StepId step = step_of(point);
    const auto room =
        static_cast<Time>(std::floor(static_cast<double>(latest - times[point]) / (1 + margin)));
    found.deadlines[step] = std::min(found.deadlines[step], report.steps[step].end() + room);
    if (room >= 0 || !found.fault.empty()) continue;
    found.fault = step_name(report, step) +
                  (is_start(point) ? " would start at " : " would end at ") +
                  format_time(times[point]) + ", and has to by " + format_time(latest);
  }
  return found;
}

/// A result for tighter deadlines, under the input's own again.
CheckedPlan with_own_deadlines(CheckedPlan found, const InputPlan& input,
                               const std::vector<Time>& tight, const SearchOptions& options,
                               const Solver& in_own_order) {
  found.optimality.reset();
  if (const auto* temporal = std::get_if<grounding::TemporalResult>(&found.result)) {
    const TemporalSolution& solution = temporal->solution;
    return in_own_order(grounding::rescheduled_input(input, solution.starts, solution.durations),
                        options);
  }
  std::shared_ptr<const Task>& shared = std::get<Solution>(found.result).plan.task;
  Task task = *shared;
  for (const StepId step : task.step_ids()) {
    if (task.steps[step].deadline == tight[step])
      task.steps[step].deadline = input.task().steps[step].deadline;
  }
  shared = std::make_shared<const Task>(std::move(task));
  return found;
}

/// The bound of a run without the margin, which proves the result if that is as good.
CheckedPlan with_bound_of(const CheckedPlan& unbound, CheckedPlan found) {
  found.fixed = unbound.fixed;
  found.optimality = unbound.optimality;
  if (!found.optimality) return found;
  const Measure& measure = measure_of(found.optimality->objective);
  found.optimality->within_epsilon_gaps = false;
  found.optimality->proved =
      found.optimality->proved &&
      measure.loss_in(found.with_ordered_pairs()) <= measure.loss_in(unbound.with_ordered_pairs());
  return found;
}

}  // namespace

CheckedPlan within_margin(const InputPlan& input, const SearchOptions& options, const Solver& solve,
                          const Solver& in_own_order) {
  const double margin = input.rules->problem.options.margin;
  const auto has_deadline = [](const Step& step) { return step.deadline != never; };
  if (input.ground.model().timed.empty() && std::ranges::none_of(input.task().steps, has_deadline))
    return solve(input, options);
  CheckedPlan unbound = solve(input, options.share(first_run_share));
  Stretched last = stretched(unbound, margin);
  if (last.fault.empty()) return unbound;

  std::vector<Time> deadlines = last.deadlines;
  try {
    for (std::size_t round = 0; round < most_tightenings; ++round) {
      CheckedPlan found = with_own_deadlines(
          solve(grounding::with_deadlines(input, deadlines), options.share(later_run_share)), input,
          deadlines, options, in_own_order);
      last = stretched(found, margin);
      if (last.fault.empty()) return with_bound_of(unbound, std::move(found));
      std::ranges::transform(deadlines, last.deadlines, deadlines.begin(), std::ranges::min);
    }
  } catch (const NoSchedule&) {
    // Those deadlines were for other paths than the input's own may have.
  }
  try {
    CheckedPlan own = in_own_order(input, options);
    if (stretched(own, margin).fault.empty()) return with_bound_of(unbound, std::move(own));
  } catch (const NoSchedule&) {
    // The verdict below says more.
  }
  throw NoSchedule("no schedule was found that keeps the margin: with longer steps, " + last.fault);
}

}  // namespace loosen::pipeline
