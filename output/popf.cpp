// ROSPlan looks for "Solution Found", reads from the line after "; Time", and stops at an empty
// one. PlanSys2 takes every later line without a ';' in front as a step, which must have one space
// after its colon and end with its duration's bracket. So no text of the user's goes into a
// comment.
#include <map>
#include <set>

#include "core/start_rules.h"
#include "output/formats.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// PlanSys2 tells steps apart by their action and this number, which it works out in floats.
std::int64_t plansys2_milliseconds(Time start) {
  return static_cast<std::int64_t>(static_cast<float>(to_units(start)) * 1000);
}

/// The action of two steps that PlanSys2 would take for one, or null.
const std::string* action_of_twins(const Report& report) {
  std::set<std::pair<std::string_view, std::int64_t>> seen;
  for (const ReportStep& step : report.steps) {
    if (!seen.emplace(step.action, plansys2_milliseconds(step.start)).second) return &step.action;
  }
  return nullptr;
}

/// In whole milliseconds. Cutting off loses less than one, and each of four roundings to a float a
/// share of 2^-24 of the time.
Time gap_between_twins(Time makespan) {
  constexpr Time thousandth = time_unit / 1000;
  constexpr int float_error_bits = 21;
  return (2 + (makespan >> float_error_bits) / thousandth) * thousandth;
}

/// Another schedule of the same result, in which the steps of one action start one after another.
/// Of two that start together, the one with more slack gives way.
Report with_twins_staggered(Report report, const std::string& action) {
  StartRules rules = stated_rules(report, Turns::as_planned);
  std::vector<StepId> steps = first_ids<StepId>(report.steps.size());
  stable_sort_by(
      steps, [&](StepId id) { return std::pair(report.steps[id].start, report.steps[id].slack); });
  const Time gap = gap_between_twins(report.metrics.makespan);
  std::map<std::string_view, StepId> last_steps;
  for (const StepId id : steps) {
    const auto [last, is_first] = last_steps.try_emplace(report.steps[id].action, id);
    if (!is_first) rules.waits.push_back({start_of(last->second), start_of(id), gap});
    last->second = id;
  }
  if (!postpone(rules)) {
    throw Inexpressible("PlanSys2 would take two steps " + action +
                        " for one, and this result leaves no time to start equal steps apart. "
                        "'loosen dispatch' can run it");
  }
  for (const StepId id : steps) {
    report.steps[id].start = rules.planned[start_of(id)];
    report.metrics.makespan = std::max(report.metrics.makespan, report.steps[id].end());
  }
  // It was a claim about the other schedule.
  report.optimality.reset();
  return report;
}

std::string popf_text(const Report& report) {
  std::string text = ";;;; Solution Found\n; " + one_line(headline(report)) + "\n";
  if (report.epsilon < default_epsilon) text += "; epsilon " + format_time(report.epsilon) + "\n";
  text += "; Time 0.00\n";
  for (const StepId id : steps_by_start(report)) {
    const ReportStep& step = report.steps[id];
    text += format_time(step.start, 3) + ": " + step.action;
    text += "  [" + format_time(step.duration, 3) + "]\n";
  }
  return text;
}

}  // namespace

std::string to_popf(const Report& report) {
  const std::string* action = action_of_twins(report);
  return action == nullptr ? popf_text(report) : popf_text(with_twins_staggered(report, *action));
}

}  // namespace loosen::output
