#include "loosen/output/annotations.h"
#include "loosen/output/formats.h"
#include "loosen/output/wording.h"

namespace loosen::output {
namespace {

std::string header(const Report& report) {
  std::string text = "; " + headline(report) + "\n";
  for (const std::string& remark : remarks(report)) text += "; " + remark + "\n";
  for (const ReportStep& step : report.removed)
    text += "; removed #" + std::to_string(step.number) + " " + step.action + "\n";
  for (const Block& block : report.blocks) text += "; block " + step_numbers(report, block) + "\n";
  for (const std::string& constraint : shared_constraints(report)) text += "; " + constraint + "\n";
  return text;
}

std::string timed_line(const ReportStep& step) {
  return format_time(step.start, 3) + ": " + step.action + " [" + format_time(step.duration, 3) +
         "]";
}

}  // namespace

std::string to_timed_plan(const Report& report) {
  constexpr std::size_t widest_column = 72;
  const StepAnnotations annotations(report);
  std::vector<std::string> lines;
  std::size_t column = 0;
  for (const ReportStep& step : report.steps) {
    lines.push_back(timed_line(step));
    column = std::min(widest_column, std::max(column, lines.back().size()));
  }
  std::string text = header(report);
  for (const StepId id : steps_by_start(report)) {
    text += lines[id];
    text.append(column - std::min(column, lines[id].size()), ' ');
    text += "  ; #";
    text += std::to_string(report.steps[id].number);
    text += ' ';
    annotations.append(id, text);
    text += '\n';
  }
  return text;
}

std::string to_sequence(const Report& report) {
  std::string text = header(report);
  for (const StepId id : Ids<StepId>(report.steps.size())) {
    const ReportStep& step = report.steps[id];
    const std::string window = window_text(report, id);
    if (!window.empty())
      text += "; #" + std::to_string(step.number) + " " + step.action + ": " + window + "\n";
  }
  for (const TimedOrdering& timed : report.timed_orderings)
    text += "; " + step_numbers(report, {timed.step}) + " " + timed_label(report, timed) + "\n";
  const bool names_steps = !report.resources.empty() || !report.conflicts.empty() ||
                           !report.timed_orderings.empty() || !report.coincident.empty();
  if (names_steps) text += "; the steps below are " + step_numbers(report, report.sequence) + "\n";
  for (const StepId id : report.sequence) {
    text += report.temporal ? timed_line(report.steps[id]) : report.steps[id].action;
    text += '\n';
  }
  return text;
}

}  // namespace loosen::output
