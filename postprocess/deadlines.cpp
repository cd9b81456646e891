#include "postprocess/deadlines.h"

#include "core/execution.h"

namespace loosen {

std::string no_schedule_verdict(const std::string& scope, bool complete,
                                const std::optional<Choices>& choices) {
  if (complete && !choices)
    return "no schedule of " + scope + " meets the constraints; this is proved";
  const std::string verdict =
      "no schedule of " + scope + " was found within the constraints; one may still exist";
  return complete ? verdict + ", but not with " + choices->text() : verdict;
}

MissedLimit worst_deadline(const Task& task, const std::vector<Time>& ends) {
  MissedLimit worst;
  for (const StepId step : task.step_ids()) {
    const Time deadline = task.steps[step].deadline;
    const Time excess = ends[step] - deadline;
    if (excess > worst.excess) worst = {.step = step, .limit = deadline, .excess = excess};
  }
  return worst;
}

std::string explain_miss(const Task& task, const MissedLimit& missed,
                         const std::vector<StepId>& chain, const Schedule& starts,
                         const std::vector<Time>& ends) {
  std::string text = "In the nearest one found, " + task.name(missed.step);
  text += missed.at_start ? " starts at " + format_time(starts[missed.step])
                          : " ends at " + format_time(ends[missed.step]);
  text +=
      missed.is_timed_literal ? ", too late for the timed literal at " : ", after its deadline of ";
  text += format_time(missed.limit) + ", through this chain:";
  for (const StepId step : chain) {
    text += "\n  " + format_time(starts[step]) + " to " + format_time(ends[step]) + ": " +
            task.name(step);
    const Time release = task.steps[step].release;
    if (release > 0 && release == starts[step]) text += ", from its release time";
  }
  return text;
}

std::string missed_deadline(const Solution& nearest) {
  const Task& task = *nearest.plan.task;
  std::vector<Time> ends;
  for (const StepId step : task.step_ids())
    ends.push_back(nearest.schedule[step] + task.steps[step].duration);
  const MissedLimit missed = worst_deadline(task, ends);
  const std::vector<StepId> chain =
      critical_chain(task, nearest.plan.order, nearest.schedule, missed.step);
  return explain_miss(task, missed, chain, nearest.schedule, ends);
}

}  // namespace loosen
