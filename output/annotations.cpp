#include "output/annotations.h"

#include "output/view/rounding.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

Time usual_gap(const Report& report) {
  return report.temporal ? report.epsilon : 0;
}

std::string with_gap(const Report& report, std::string text, Time gap) {
  if (gap != usual_gap(report)) text += ", gap " + format_time(gap);
  return text;
}

/// Such as "no overlap, conflicts (p): #1 | #2 | #3 #4".
std::string conflict_text(const Report& report, const Exclusion& conflict) {
  std::string groups;
  const auto add_group = [&](const std::vector<StepId>& steps) {
    groups += groups.empty() ? "" : " | ";
    groups += step_numbers(report, steps);
  };
  for (const StepId step : conflict.exclusive) add_group({step});
  for (const std::vector<StepId>& side : conflict.sides) add_group(side);
  return std::string("no overlap, ") + to_string(conflict.kind) + " " + conflict.condition + ": " +
         groups;
}

std::string coincidence_text(const Report& report, const std::vector<StepPoint>& points) {
  std::string text = "at the same time:";
  for (const StepPoint& point : points) {
    text += &point == points.data() ? " the " : ", the ";
    text += point.point == Endpoint::start ? "start of " : "end of ";
    text += step_numbers(report, {point.step});
  }
  return text;
}

}  // namespace

std::vector<std::string> shared_constraints(const Report& report) {
  std::vector<std::string> lines;
  const bool has_orderings = !report.orderings.empty() || !report.timed_orderings.empty();
  if (usual_gap(report) > 0 && has_orderings)
    lines.push_back("an ordering has a gap of " + format_time(usual_gap(report)) +
                    " unless it states one");
  if (report.temporal && report.has_unordered_conflicts)
    lines.push_back("steps that must not overlap are at least " + format_time(report.epsilon) +
                    " apart");
  for (const ReportResource& resource : report.resources) {
    const std::string capacity = std::to_string(resource.capacity);
    lines.push_back("resource " + resource.name + ", capacity " + capacity + ": " +
                    step_numbers(report, resource.steps));
  }
  for (const Exclusion& conflict : report.conflicts)
    lines.push_back(conflict_text(report, conflict));
  for (const std::vector<StepPoint>& points : report.coincident)
    lines.push_back(coincidence_text(report, points));
  for (std::string& line : lines) line = one_line(std::move(line));
  return lines;
}

std::string window_text(const Report& report, StepId id, bool is_rounded) {
  std::string text;
  const auto add = [&](const std::string& part) { text += text.empty() ? part : "; " + part; };
  const ReportStep& step = report.steps[id];
  if (step.release > 0) add("release " + format_time(step.release));
  if (step.deadline != never) add("deadline " + format_time(step.deadline));
  if (!report.delay) return text;
  const auto room = std::ranges::lower_bound(report.delay->rooms, id, {}, &Room::step);
  if (room != report.delay->rooms.end() && room->step == id)
    add(room_text(is_rounded ? narrowed(*room, step.duration) : *room));
  return text;
}

std::string ordering_label(const Report& report, const Ordering& ordering) {
  return with_gap(report, reasons_text(ordering), ordering.gap);
}

std::string timed_label(const Report& report, const TimedOrdering& timed) {
  return with_gap(report, one_line(timed_text(timed)), timed.gap);
}

StepAnnotations::StepAnnotations(const Report& report) : report_(report) {
  incoming_ = Lists<const Ordering*>(report.steps.size(), [&](const auto& emit) {
    for (const Ordering& ordering : report.orderings) emit(ordering.after, &ordering);
  });
  timed_ = Lists<const TimedOrdering*>(report.steps.size(), [&](const auto& emit) {
    for (const TimedOrdering& timed : report.timed_orderings) emit(timed.step, &timed);
  });
}

void StepAnnotations::append(StepId id, std::string& text) const {
  const ReportStep& step = report_.steps[id];
  text += step.is_critical() ? "critical" : "slack " + format_time(step.slack);
  if (step.added) text += "; added";
  if (!step.was.empty()) text += "; was " + one_line(step.was);
  if (const std::string window = window_text(report_, id); !window.empty()) text += "; " + window;
  for (const Ordering* ordering : incoming_[id]) {
    text += "; ";
    text += relation_text(*ordering);
    text += " #";
    text += std::to_string(report_.steps[ordering->before].number);
    text += ' ';
    text += ordering_label(report_, *ordering);
  }
  for (const TimedOrdering* timed : timed_[id]) text += "; " + timed_label(report_, *timed);
}

}  // namespace loosen::output
