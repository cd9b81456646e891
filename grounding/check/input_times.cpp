#include "grounding/check/input_times.h"

#include "core/conflict_runs.h"
#include "core/execution.h"
#include "grounding/check/broken_rules.h"
#include "grounding/check/result_check.h"
#include "grounding/load/written_times.h"
#include "loosen/invariant.h"

namespace loosen::grounding {
namespace {

/// Throws InvalidPlan if two points that conflict are less than `epsilon` apart. A step's own two
/// ends may be.
void check_gaps(const InputPlan& input, Time epsilon) {
  const GroundPlan& plan = input.ground;
  const TemporalPlan& temporal = *input.temporal();
  const auto time_of = [&](Point point) {
    if (temporal.is_timed(point)) return temporal.time_of(point);
    const StepId step = step_of(point);
    return input.starts[step] + (is_start(point) ? 0 : temporal.task->steps[step].duration);
  };
  const auto at_time = [&](Point point) {
    return point_name(plan, point) + " at " + format_time(time_of(point));
  };

  std::vector<ConflictRuns<Point>> atoms(temporal.task->atoms.size());
  const std::unique_ptr<Simulation> simulation = temporal.simulate(tolerance::kept_duration);
  for (const Event event : temporal.trace) {
    const Point point = event.point;
    const auto needs_gap = [&](Point earlier) {
      return temporal.is_timed(earlier) ? !temporal.is_timed(point)
                                        : step_of(earlier) != step_of(point);
    };
    const Step* footprint = simulation->apply(event);
    LOOSEN_ASSERT(footprint != nullptr);
    for (const Access access : footprint->accesses) {
      const std::vector<Point>& rivals = atoms[access.atom].add(point, access.mode);
      const auto nearest = std::find_if(rivals.rbegin(), rivals.rend(), needs_gap);
      if (nearest == rivals.rend() || time_of(point) - time_of(*nearest) >= epsilon) continue;
      const StepId blamed = step_of(temporal.is_timed(point) ? *nearest : point);
      throw InvalidPlan(plan.place(blamed) + ": " + at_time(*nearest) + " and " + at_time(point) +
                            " conflict over " + plan.name(access.atom) +
                            ", but are closer than the epsilon of " + format_time(epsilon),
                        plan.fault_at(blamed, FaultKind::conflict));
    }
  }
}

}  // namespace

void check_input_times(const InputPlan& input) {
  const UserRules& rules = *input.rules;
  const ClassicalPlan* classical = input.classical();
  const bool has_times = rules.written.has_times();
  // Which effects fire, and so which steps conflict, is as in the order of the times.
  Task task = classical != nullptr && has_times
                  ? task_as_run(input.ground, rules, by_start(input.starts), input.task())
                  : input.task();
  if (const std::optional<InvalidPlan> fault = broken_rule(input)) throw InvalidPlan(*fault);
  // A timed plan orders nothing but by its times.
  const bool has_order = classical != nullptr &&
                         rules.written.shape == parser::PlanShape::ordered &&
                         classical->plan.blocks.empty();
  const Order order = has_order ? classical->plan.order : Order(task.size(), {});
  const auto check_with = [&](Time epsilon, const std::string& hint) {
    task.epsilon = epsilon;
    const std::optional<ExecutionFault> fault = find_execution_fault(task, order, input.starts);
    if (!fault) return;
    Fault data = input.ground.fault_at(fault->step, fault->kind);
    if (classical == nullptr) data.time = input.starts[fault->step];
    throw InvalidPlan(input.ground.file() + ": " + fault->text + hint, data);
  };

  // Any two distinct times count as separate, unless the caller has asked for more.
  const Time epsilon = task.epsilon;
  // In a log, so do the lines that share one.
  const Time least_gap = rules.problem.options.is_audit ? 0 : 1;
  check_with(has_times ? least_gap : epsilon, "");
  if (!rules.problem.options.epsilon || !has_real_times(input.ground, rules.written)) return;
  if (classical == nullptr) {
    check_gaps(input, epsilon);
  } else {
    check_with(epsilon,
               "; a step that lasts 0 holds up others for the epsilon of " + format_time(epsilon));
  }
}

}  // namespace loosen::grounding
