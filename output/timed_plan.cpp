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
  return text;
}

std::string timed_line(const ReportStep& step) {
  return format_time(step.start, 3) + ": " + step.action + " [" + format_time(step.duration, 3) + "]";
}

}  // namespace

std::string to_timed_plan(const Report& report) {
  constexpr std::size_t widest_column = 72;
  const Lists<const Ordering*> incoming(report.steps.size(), [&](const auto& emit) {
    for (const Ordering& ordering : report.orderings) emit(ordering.after, &ordering);
  });
  const Lists<const TimedOrdering*> windows(report.steps.size(), [&](const auto& emit) {
    for (const TimedOrdering& timed : report.timed_orderings) emit(timed.step, &timed);
  });
  std::vector<std::string> lines;
  std::size_t column = 0;
  for (const ReportStep& step : report.steps) {
    lines.push_back(timed_line(step));
    column = std::min(widest_column, std::max(column, lines.back().size()));
  }
  std::string text = header(report);
  for (const StepId id : steps_by_start(report)) {
    const ReportStep& step = report.steps[id];
    text += lines[id];
    text.append(column - std::min(column, lines[id].size()), ' ');
    (text += "  ; #") += std::to_string(step.number);
    text += step.slack == 0 ? " critical" : " slack " + format_time(step.slack);
    for (const Ordering* ordering : incoming[id]) {
      ((text += "; ") += relation_text(*ordering)) += " #";
      ((text += std::to_string(report.steps[ordering->before].number)) += ' ') += reasons_text(*ordering);
    }
    for (const TimedOrdering* timed : windows[id]) text += "; " + timed_text(*timed);
    text += '\n';
  }
  return text;
}

std::string to_sequence(const Report& report) {
  std::string text = header(report);
  for (const StepId id : report.sequence) {
    (text += report.temporal ? timed_line(report.steps[id]) : report.steps[id].action) += '\n';
  }
  return text;
}

}  // namespace loosen::output
