#include "pipeline/quick_try.h"

#include "core/execution.h"
#include "pipeline/apply.h"
#include "pipeline/settings.h"
#include "postprocess/dppl.h"
#include "postprocess/kk.h"
#include "postprocess/search/tuning.h"

namespace loosen::pipeline {
namespace {

bool is_much_shorter(Time time, Time to_beat) {
  return time < to_beat && to_units(time) <= tuning::quick_try::most_share * to_units(to_beat);
}

/// The most time that any one atom is held exclusively. No order of the steps takes less.
Time busiest_atom(const Task& task) {
  std::vector<Time> busy(task.atoms.size());
  Time most = 0;
  for (const Step& step : task.steps) {
    for (const Access access : step.accesses) {
      if (access.mode == Mode::exclusive) most = std::max(most, busy[access.atom] += step.duration);
    }
  }
  return most;
}

/// Unchecked, since it seldom gains and the check would cost more than the method.
bool gains_by_kk(const grounding::InputPlan& input, Time to_beat) {
  if (input.classical() == nullptr || !is_much_shorter(busiest_atom(input.task()), to_beat))
    return false;
  const ParallelPlan plan = deorder_kk(input.classical()->plan);
  return is_much_shorter(makespan(*plan.task, schedule_dppl(plan)), to_beat);
}

}  // namespace

std::optional<Time> much_shorter_makespan(const grounding::InputPlan& input, Time to_beat,
                                          Seconds search_time) {
  const auto try_method = [&](std::string_view name) -> std::optional<Time> {
    const SearchOptions limits = search_options({.time_limit = search_time});
    const Time time =
        apply_keeping_metric(*find_method(name), input, limits, Detail::annotated).metrics.makespan;
    return is_much_shorter(time, to_beat) ? std::optional(time) : std::nullopt;
  };
  const std::size_t steps = input.ground.size();
  try {
    if (search_time > Seconds::zero() && steps <= tuning::quick_try::most_steps_to_search) {
      if (const std::optional<Time> time = try_method("reorder")) return time;
    }
    if (steps <= tuning::quick_try::most_steps && gains_by_kk(input, to_beat))
      return try_method("kk");
  } catch (const Error&) {
    // Such as a deadline that the try misses. It was not asked for, and so has nothing to report.
  }
  return std::nullopt;
}

}  // namespace loosen::pipeline
