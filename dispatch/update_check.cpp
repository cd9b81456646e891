#include "dispatch/update_check.h"

namespace loosen::dispatch {
namespace {

const char* why_not_running(StepStatus status) {
  switch (status) {
    case StepStatus::finished:
      return "has already finished";
    case StepStatus::failed:
      return "has already failed";
    case StepStatus::blocked:
      return "is blocked, and never started";
    case StepStatus::dropped:
      return "was dropped, and never started";
    default:
      return "has not started";
  }
}

}  // namespace

void require_possible(Time time, std::vector<StepId> steps, const RunSoFar& run) {
  if (time < run.now) {
    throw ImpossibleUpdate("time runs backward, from " + format_time(run.now) + " to " +
                           format_time(time));
  }
  if (to_units(time) > max_time_units)
    throw ImpossibleUpdate("the time is past the limit of 10^12");
  std::sort(steps.begin(), steps.end());
  for (std::size_t place = 0; place < steps.size(); ++place) {
    const StepId step = steps[place];
    if (step >= run.steps)
      throw ImpossibleUpdate("the result has no step at place " + std::to_string(step));
    const auto refuse = [&](const char* cause) {
      throw ImpossibleUpdate("step " + std::to_string(run.number_of(step)) + " " + cause);
    };
    if (run.status_of(step) != StepStatus::running) refuse(why_not_running(run.status_of(step)));
    if (place > 0 && steps[place - 1] == step) refuse("is named twice");
  }
}

}  // namespace loosen::dispatch
