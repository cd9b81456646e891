// ROSPlan looks for "Solution Found", reads from the line after "; Time", and stops at an empty
// one. PlanSys2 takes every later line without a ';' in front as a step, which must have one space
// after its colon and end with its duration's bracket. So no text of the user's goes into a
// comment.
#include "loosen/output/formats.h"
#include "loosen/output/wording.h"

namespace loosen::output {

std::string to_popf(const Report& report) {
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

}  // namespace loosen::output
