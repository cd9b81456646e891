// The picture tells what the page does, in less space. It is always light, and uses no style sheet,
// so that converters and editors show it as a browser does.
#include "core/report_parts.h"
#include "core/version.h"
#include "output/annotations.h"
#include "output/escape.h"
#include "output/formats.h"
#include "output/phrases.h"
#include "output/view/account.h"
#include "output/view/gauges.h"
#include "output/view/goals.h"
#include "output/view/opening.h"
#include "output/view/plan_tables.h"
#include "output/view/svg_gantt.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// The rest of a list is in the tooltip of its last line.
constexpr std::size_t most_notes = 8;
constexpr std::size_t most_gauges_drawn = 6;

/// Entries side by side, in as many lines as they need.
class LegendPainter {
 public:
  explicit LegendPainter(SvgCanvas& canvas) : canvas_(canvas) {}

  /// `mark` is SVG for a box of 16 by 13.
  void add(const std::string& mark, std::string_view label) {
    constexpr double mark_room = 21;
    constexpr double spacing = 14;
    const std::string text = SvgCanvas::clipped(label, SvgCanvas::width / 2);
    const double width = mark_room + SvgCanvas::text_width(text) + spacing;
    if (x_ + width > SvgCanvas::width) {
      x_ = SvgCanvas::margin;
      canvas_.y += 19;
    }
    canvas_.add(
        R"svg(<g transform="translate({:.0f} {:.0f})">{}<text x="{}" y="11">{}</text></g>)svg", x_,
        canvas_.y - 11, mark, mark_room, xml_text(text));
    x_ += width;
  }

 private:
  SvgCanvas& canvas_;
  double x_ = SvgCanvas::width;
};

std::string box_mark(std::string_view colour) {
  return fmt::format(R"(<rect width="16" height="13" fill="{}"/>)", colour);
}

std::string line_mark(std::string_view path, double width, const char* colour = SvgCanvas::ink) {
  return fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{}" fill="none"/>)", path, colour,
                     width);
}

void draw_action_legend(const PlanView& view, SvgCanvas& canvas) {
  LegendPainter legend(canvas);
  for (const ActionKind& kind : view.kinds.all()) {
    legend.add(
        box_mark(kind.colour) +
            fmt::format(R"(<text x="8" y="10.5" font-size="10" text-anchor="middle">{}</text>)",
                        kind.letter),
        kind.name);
  }
  if (!view.report.removed.empty() && has_input_steps(view.report))
    legend.add(box_mark(removed_colour), "removed step");
}

void draw_mark_legend(const PlanView& view, const LaneSet& lanes, SvgCanvas& canvas) {
  LegendPainter legend(canvas);
  const std::string plain = box_mark(neutral_colour);
  legend.add(plain + line_mark("M0 12h16", 2), critical_key);
  legend.add(line_mark("M6 0v12h9", 1.5, chain_colour), chain_key);
  if (lanes.key == "steps") legend.add(line_mark("M0 7h16v-3v6", 1), slack_key);
  if (view.limits.entries() > 0) legend.add(line_mark("M5 0h-4v13h4M11 0h4v13h-4", 1.5), limit_key);
  const StepChanges changes(view.report);
  if (changes.altered > 0) legend.add(plain + change_mark(false, 16, 0, 16), altered_key);
  if (changes.added > 0) legend.add(plain + change_mark(true, 16, 0, 16), added_key);
}

void draw_band(const Band& band, SvgCanvas& canvas) {
  if (!band.label.empty()) canvas.paragraph(band.label);
  canvas.y += 4;
  canvas.add(R"(<svg x="{}" y="{:.0f}" width="{}" height="{}">{}</svg>)", SvgCanvas::margin,
             canvas.y, SvgCanvas::width - 2 * SvgCanvas::margin, band.height, band.svg);
  canvas.y += band.height;
}

void draw_notes(std::string_view title, std::string_view intro, std::span<const std::string> notes,
                SvgCanvas& canvas) {
  if (notes.empty()) return;
  canvas.heading(title);
  canvas.paragraph(intro);
  const std::size_t shown = notes.size() <= most_notes ? notes.size() : most_notes - 1;
  for (const std::string& note : notes.first(shown)) canvas.note(note, note);
  if (shown == notes.size()) return;
  std::string rest;
  for (const std::string& note : notes.subspan(shown)) (rest += rest.empty() ? "" : "; ") += note;
  canvas.note(
      fmt::format("and {} more, which the page of --format html lists", notes.size() - shown),
      rest);
}

/// Two side by side.
void draw_gauges(std::string_view title, std::string_view intro, const Gauges& gauges,
                 SvgCanvas& canvas) {
  constexpr double column = (SvgCanvas::width - SvgCanvas::margin) / 2;
  constexpr double words_height = 38;
  if (gauges.shown.empty()) return;
  canvas.heading(title);
  canvas.paragraph(intro, 12, SvgCanvas::faint);
  double top = 0;
  for (std::size_t i = 0; i < gauges.shown.size(); ++i) {
    const auto& [name, note, plot] = gauges.shown[i];
    if (i % 2 == 0) top = canvas.y;
    const double left = SvgCanvas::margin + gauge_scale_room + (i % 2 == 0 ? 0 : column);
    canvas.add(
        R"(<text x="{0}" y="{1:.0f}" font-weight="bold">{2}</text><text x="{0}" y="{3:.0f}">{4}</text>)",
        left, top + 20, xml_text(without_middle(name, 48)), top + 35, xml_text(note));
    canvas.add(
        R"(<svg x="{}" y="{:.0f}" width="{}" height="{}" overflow="visible" fill="{}">{}</svg>)",
        left, top + words_height, gauge_width, plot.height, SvgCanvas::faint, plot.svg);
    canvas.y = std::max(canvas.y, top + words_height + plot.height);
  }
  canvas.paragraph(gauges.rest, 12, SvgCanvas::faint);
}

std::vector<std::string> due_notes(const Report& report) {
  std::vector<std::string> notes;
  if (!has_due_goals(report)) return notes;
  for (const std::vector<std::string>& row : goals_table(report).rows) {
    if (!row[1].empty())
      notes.push_back(
          fmt::format("{}: due at {}, reached at {}, margin {}", row[0], row[1], row[2], row[3]));
  }
  return notes;
}

std::vector<std::string> change_notes(const Report& report) {
  std::vector<std::string> notes;
  for (const ReportStep& step : report.removed)
    notes.push_back(fmt::format("removed #{} {}", step.number, step.action));
  for (const StepId id : Ids<StepId>(report.steps.size())) {
    const ReportStep& step = report.steps[id];
    if (step.added) notes.push_back("added " + step_name(report, id));
    if (!step.was.empty()) notes.push_back(step_name(report, id) + " was " + step.was);
  }
  return notes;
}

std::vector<std::string> chain_notes(const PlanView& view) {
  std::vector<std::string> notes;
  for (const ChainLeg& leg : view.why.legs()) notes.push_back(leg.times + ": " + leg.text);
  return notes;
}

std::vector<std::string> limit_notes(const Report& report) {
  std::vector<std::string> notes;
  for (const std::vector<std::string>& row : time_limits_table(report).rows)
    notes.push_back(row[0] + ": " + row[1]);
  return notes;
}

void draw_small_print(const Report& report, SvgCanvas& canvas) {
  std::string text;
  for (const Statement& fact : input_facts(report)) text += fact.name + ": " + fact.text + ". ";
  for (const std::string& remark : remarks(report)) text += as_sentence(remark) + " ";
  canvas.y += 12;
  canvas.paragraph(text + "Drawn by loosen " + std::string(version()) + ".", 11, SvgCanvas::faint);
}

}  // namespace

std::string to_svg(const Report& report) {
  const PlanView view(report);
  SvgCanvas canvas;
  canvas.heading(account_title(report), 17);
  for (const std::string& paragraph : opening_paragraphs(report)) canvas.paragraph(paragraph, 14);
  for (const std::string& warning : report.warnings)
    canvas.paragraph("Warning: " + warning, 12, "#9a5400");

  canvas.y += 6;
  const Overview overview(report, view.kinds);
  for (const Band& band : overview.before_and_after()) draw_band(band, canvas);
  draw_band(overview.axis(), canvas);
  draw_action_legend(view, canvas);

  const LaneSet lanes = chosen_lanes(report, view.agents, view.kinds);
  canvas.heading("The schedule, with a lane for each " + lanes.subject);
  draw_gantt(view, lanes, canvas);
  draw_mark_legend(view, lanes, canvas);
  if (!view.agents.empty()) canvas.paragraph(busy_meaning, 12, SvgCanvas::faint);
  if (!report.blocks.empty()) canvas.paragraph(block_meaning, 12, SvgCanvas::faint);

  draw_notes("Goals with a due date", "", due_notes(report), canvas);
  draw_gauges("Levels", levels_meaning, level_gauges(report, most_gauges_drawn), canvas);
  draw_gauges("Shared resources", loads_meaning, load_gauges(view, most_gauges_drawn), canvas);
  draw_notes("Why is it this long?", view.why.summary(), chain_notes(view), canvas);
  draw_notes("What changed", "", change_notes(report), canvas);
  draw_notes("Limits in time", limits_meaning, limit_notes(report), canvas);
  draw_notes("Further constraints", constraints_meaning, shared_constraints(report), canvas);
  draw_small_print(report, canvas);
  return canvas.finished(headline(report));
}

}  // namespace loosen::output
