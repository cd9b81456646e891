#include "output/annotations.h"
#include "output/formats.h"
#include "output/piece_writer.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// The steps' own durations make a table of them needless, unless they look like the default.
bool shows_durations(const Report& report) {
  return std::ranges::any_of(report.steps,
                             [](const ReportStep& step) { return step.duration != time_unit; });
}

/// parser/result_comments.cpp reads these comments back.
std::string header(const Report& report, bool states_durations) {
  std::string text = "; " + headline(report);
  if (needs_val_tolerance(report)) text += "; VAL needs -t " + format_time(report.epsilon);
  text += "\n";
  for (const std::string& remark : remarks(report)) text += "; " + remark + "\n";
  if (has_gaps(report) && !needs_val_tolerance(report))
    text += "; epsilon " + format_time(report.epsilon) +
            ": conflicting starts and ends are this far apart\n";
  if (report.rules) {
    for (const StatedRule& rule : *report.rules) {
      if (states_durations || !rule.gives_durations())
        text += "; rule " + one_line(rule.source + ": " + rule.text) + "\n";
    }
  }
  for (const ReportStep& step : report.removed)
    text += "; removed #" + std::to_string(step.number) + " " + step.action + "\n";
  for (const Block& block : report.blocks) text += "; block " + step_numbers(report, block) + "\n";
  for (const std::string& constraint : shared_constraints(report)) text += "; " + constraint + "\n";
  return text;
}

void append_timed_step(const ReportStep& step, std::string& text) {
  text += format_time(step.start, 3);
  text += ": ";
  text += step.action;
  text += " [";
  text += format_time(step.duration, 3);
  text += ']';
}

/// Where the comments begin: after the longest step, within reason.
std::size_t comment_column(const Report& report) {
  constexpr std::size_t widest_column = 72;
  std::size_t column = 0;
  std::string line;
  for (const ReportStep& step : report.steps) {
    line.clear();
    append_timed_step(step, line);
    column = std::max(column, line.size());
    if (column >= widest_column) return widest_column;
  }
  return column;
}

}  // namespace

void stream_timed_plan(const Report& report, const Sink& sink) {
  const StepAnnotations annotations(report);
  const std::size_t column = comment_column(report);
  PieceWriter out(sink);
  std::string& text = out.text();
  text += header(report, !shows_durations(report));
  for (const StepId id : steps_by_start(report)) {
    const std::size_t comment = text.size() + column;
    append_timed_step(report.steps[id], text);
    if (text.size() < comment) text.resize(comment, ' ');
    text += "  ; #";
    text += std::to_string(report.steps[id].number);
    text += ' ';
    annotations.append(id, text);
    text += '\n';
    out.pass_on_if_full();
  }
  out.pass_on();
}

std::string to_timed_plan(const Report& report) {
  return gathered(stream_timed_plan, report);
}

std::string to_sequence(const Report& report) {
  std::string text = header(report, true);
  bool has_windows = false;
  for (const StepId id : Ids<StepId>(report.steps.size())) {
    const ReportStep& step = report.steps[id];
    const std::string window = window_text(report, id);
    if (window.empty()) continue;
    text += "; #" + std::to_string(step.number) + " " + step.action + ": " + window + "\n";
    has_windows = true;
  }
  for (const TimedOrdering& timed : report.timed_orderings)
    text += "; " + step_numbers(report, {timed.step}) + " " + timed_label(report, timed) + "\n";
  const bool names_steps = has_windows || !report.resources.empty() || !report.conflicts.empty() ||
                           !report.timed_orderings.empty() || !report.coincident.empty();
  if (names_steps) text += "; the steps below are " + step_numbers(report, report.sequence) + "\n";
  const bool has_table =
      report.rules && std::ranges::any_of(*report.rules, &StatedRule::gives_durations);
  const bool notes_durations = !has_table && shows_durations(report);
  for (const StepId id : report.sequence) {
    if (report.temporal) {
      append_timed_step(report.steps[id], text);
    } else {
      text += report.steps[id].action;
      if (notes_durations) text += "  ; lasts " + format_time(report.steps[id].duration);
    }
    text += '\n';
  }
  return text;
}

}  // namespace loosen::output
