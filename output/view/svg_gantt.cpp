#include "output/view/svg_gantt.h"

#include <fmt/ranges.h>

#include "core/block_tree.h"
#include "core/report_parts.h"
#include "output/annotations.h"
#include "output/escape.h"
#include "output/page.h"
#include "output/view/account.h"
#include "output/view/call.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// In pixels.
namespace gantt_size {
constexpr double low_row = 20;
/// It has room for the arguments under the action.
constexpr double tall_row = 33;
constexpr double least_bar_in_tall_row = 60;
constexpr double most_names = 330;
constexpr double busy_column = 62;
constexpr double axis = 26;
constexpr double caption_font = 11;
constexpr double least_bar_with_letter = 7.5;
/// Strips are added until the median bar is this wide, or they are too many.
constexpr double wanted_bar = 10;
constexpr double most_height = 2400;
constexpr double least_steps_a_strip = 40;
constexpr double bracket_arm = 4;
constexpr double corner = 8;
}  // namespace gantt_size

/// A lane, or the blocks, with each entry in a row.
struct PlacedLane {
  const Lane* lane = nullptr;
  PackedRows packed;
  std::size_t first_row = 0;
};

class GanttPainter {
 public:
  GanttPainter(const PlanView& view, const LaneSet& lanes, SvgCanvas& canvas)
      : view_(view),
        report_(view.report),
        canvas_(canvas),
        annotations_(report_),
        tree_(report_.sequence, report_.blocks),
        has_lane_a_step_(lanes.key == "steps"),
        row_of_(report_.steps.size()),
        is_on_chain_(report_.steps.size()) {
    for (const StepId step : view.why.chain()) is_on_chain_[step] = true;
    place_blocks();
    for (const Lane& lane : lanes.lanes) place(lane);
    choose_scale();
    names_ = short_lane_names(lanes, std::lround(names_width_ / SvgCanvas::text_width("n")));
  }

  void draw() {
    for (from_ = 0; from_ < drawn_makespan(report_); from_ += strip_length_) draw_strip();
  }

 private:
  void place_blocks() {
    if (report_.blocks.empty()) return;
    for (const Block& block : report_.blocks) {
      TimeSpan& span = block_spans_.emplace_back(never, 0);
      for (const StepId step : block) {
        span.first = std::min(span.first, report_.steps[step].start);
        span.second = std::max(span.second, report_.steps[step].end());
      }
    }
    // A block goes above those inside it.
    blocks_ = first_ids<std::size_t>(report_.blocks.size());
    stable_sort_by(blocks_, [&](std::size_t block) {
      return std::pair(block_spans_[block].first, -block_spans_[block].second);
    });
    std::vector<TimeSpan> spans;
    for (const std::size_t block : blocks_) spans.push_back(block_spans_[block]);
    block_rows_ = PackedRows(spans);
    names_width_ = SvgCanvas::text_width("blocks");
  }

  void place(const Lane& lane) {
    std::vector<TimeSpan> spans;
    for (const StepId step : lane.steps)
      spans.emplace_back(report_.steps[step].start, report_.steps[step].end());
    const PlacedLane& placed = lanes_.emplace_back(PlacedLane{&lane, PackedRows(spans), rows_});
    for (std::size_t i = 0; i < lane.steps.size(); ++i) {
      if (!row_of_[lane.steps[i]]) row_of_[lane.steps[i]] = rows_ + placed.packed.rows[i];
    }
    rows_ += std::max<std::size_t>(placed.packed.count, 1);
    names_width_ = std::max(names_width_, SvgCanvas::text_width(lane.name));
    if (lane.busy) busy_width_ = gantt_size::busy_column;
  }

  void choose_scale() {
    names_width_ = std::min(names_width_, gantt_size::most_names);
    left_ = SvgCanvas::margin + names_width_ + busy_width_ + 10;
    width_ = SvgCanvas::width - SvgCanvas::margin - left_;

    const double makespan = to_units(drawn_makespan(report_));
    const double usual = to_units(median_duration(report_));
    const double height =
        gantt_size::axis + gantt_size::low_row * static_cast<double>(rows_ + block_rows_.count);
    const double strips = std::min(
        {std::ceil(gantt_size::wanted_bar * makespan / (usual * width_)),
         std::floor(gantt_size::most_height / height),
         std::floor(static_cast<double>(report_.steps.size()) / gantt_size::least_steps_a_strip)});
    const double length = makespan / std::max(strips, 1.0);
    tick_ = std::max(tick_step(length, 12), to_units(1));
    strip_length_ = strips <= 1 ? drawn_makespan(report_)
                                : std::max<Time>(1, to_time(tick_ * std::ceil(length / tick_)));
    const bool is_roomy =
        usual / to_units(strip_length_) * width_ >= gantt_size::least_bar_in_tall_row;
    const bool has_arguments = std::ranges::any_of(report_.steps, [](const ReportStep& step) {
      return !CallWords(step.action).arguments.empty();
    });
    row_height_ =
        is_roomy && has_arguments && !has_lane_a_step_ ? gantt_size::tall_row : gantt_size::low_row;
  }

  [[nodiscard]] double x(Time time) const {
    const Time within = std::clamp<Time>(time - from_, 0, strip_length_);
    return left_ + width_ * to_units(within) / to_units(strip_length_);
  }
  [[nodiscard]] double y(std::size_t row) const {
    return top_ + row_height_ * static_cast<double>(row);
  }
  /// The last strip also has its end.
  [[nodiscard]] bool is_in_strip(Time time) const {
    const Time to = from_ + strip_length_;
    return from_ <= time && (time < to || (time == to && to >= report_.metrics.makespan));
  }
  [[nodiscard]] bool touches_strip(TimeSpan span) const {
    return is_in_strip(span.first) || (span.first < from_ && span.second > from_);
  }

  void draw_strip() {
    const double axis_line = canvas_.y + gantt_size::axis;
    top_ = axis_line + gantt_size::low_row * static_cast<double>(block_rows_.count);
    canvas_.y = y(rows_);
    draw_grid(axis_line);
    if (!blocks_.empty()) draw_blocks(axis_line);
    for (const PlacedLane& placed : lanes_) draw_lane(placed);
    const std::vector<StepId>& chain = view_.why.chain();
    for (std::size_t i = 1; i < chain.size(); ++i) draw_hand_over(chain[i - 1], chain[i]);
    canvas_.y += 4;
  }

  void draw_grid(double axis_line) {
    const double to = to_units(std::min(from_ + strip_length_, drawn_makespan(report_)));
    for (int tick = 0; to_units(from_) + tick * tick_ <= to * (1 + 1e-9); ++tick) {
      const double time = to_units(from_) + tick * tick_;
      canvas_.add(
          R"(<path d="M{0:.1f} {1:.0f}V{2:.0f}" stroke="#e3e7ec"/><text x="{0:.1f}" y="{3:.0f}" text-anchor="middle" font-size="11" fill="{4}">{5}</text>)",
          x(to_time(time)), axis_line - 3, canvas_.y, axis_line - 6, SvgCanvas::faint,
          number_text(time));
    }
    if (busy_width_ > 0 && from_ == 0) draw_beside_name("busy", axis_line - 6);
    draw_rule(canvas_.y);
  }

  void draw_rule(double line) {
    canvas_.add(R"(<path d="M{} {:.0f}H{}" stroke="#d8dee5"/>)", SvgCanvas::margin, line,
                SvgCanvas::width - SvgCanvas::margin);
  }

  void draw_beside_name(const std::string& text, double line) {
    canvas_.add(
        R"(<text x="{:.0f}" y="{:.0f}" text-anchor="end" font-size="11" fill="{}">{}</text>)",
        left_ - 14, line, SvgCanvas::faint, text);
  }

  void draw_blocks(double top) {
    canvas_.add(R"(<text x="{}" y="{:.0f}">blocks</text>)", SvgCanvas::margin, top + 14);
    for (std::size_t i = 0; i < blocks_.size(); ++i) {
      const TimeSpan span = block_spans_[blocks_[i]];
      if (!touches_strip(span)) continue;
      const double line = top + gantt_size::low_row * static_cast<double>(block_rows_.rows[i]);
      const double width = std::max(x(span.second) - x(span.first) - 2, 1.0);
      const std::string name = block_name(blocks_[i]);
      const std::string members = name + ": " + step_numbers(report_, report_.blocks[blocks_[i]]);
      canvas_.add(
          R"(<rect x="{:.1f}" y="{:.0f}" width="{:.1f}" height="15" rx="5" fill="#f4f6f9" stroke="{}" stroke-dasharray="3 2"><title>{}</title></rect>)",
          x(span.first) + 1, line + 2, width, SvgCanvas::faint, members);
      draw_caption(first_that_fits({members, name}, width), x(span.first) + width / 2, line + 13.5);
    }
  }

  void draw_lane(const PlacedLane& placed) {
    const Lane& lane = *placed.lane;
    const double line = y(placed.first_row) + row_height_ / 2 + 4;
    draw_rule(y(placed.first_row));
    canvas_.add(R"(<text x="{}" y="{:.0f}">{}</text>)", SvgCanvas::margin, line,
                xml_text(names_[&placed - lanes_.data()]));
    if (lane.busy && from_ == 0) draw_beside_name(percent_text(*lane.busy), line);
    const auto top_of = [&](std::size_t i) { return y(placed.first_row + placed.packed.rows[i]); };
    for (std::size_t i = 0; i < lane.steps.size(); ++i) {
      for (const TimeLimit limit : view_.limits[lane.steps[i]]) draw_bracket(limit, top_of(i));
    }
    for (std::size_t i = 0; i < lane.steps.size(); ++i) {
      const ReportStep& step = report_.steps[lane.steps[i]];
      if (touches_strip({step.start, step.end()})) draw_step(lane.steps[i], lane, top_of(i));
    }
  }

  [[nodiscard]] std::string tooltip_of(StepId id) const {
    const ReportStep& step = report_.steps[id];
    std::string blocks;
    for (auto node = tree_.parent(id); node != tree_.root(); node = tree_.parent(node))
      blocks.insert(0, " " + block_name(node - report_.steps.size()));
    std::string text = fmt::format("{}{}: {} to {}, ", step_name(report_, id), blocks,
                                   format_time(step.start), format_time(step.end()));
    annotations_.append(id, text);
    return text;
  }

  void draw_step(StepId id, const Lane& lane, double top) {
    const ReportStep& step = report_.steps[id];
    const double left = x(step.start);
    const double width = std::max(x(step.end()) - left, 1.5);
    const double bottom = top + row_height_ - 2;
    if (has_lane_a_step_ && step.slack > 0) {
      canvas_.add(R"(<path d="M{:.1f} {:.1f}H{:.1f}v-3v6" stroke="{}" fill="none"/>)", left + width,
                  top + row_height_ / 2, x(step.end() + step.slack), SvgCanvas::faint);
    }
    canvas_.add(
        R"(<rect x="{:.2f}" y="{:.0f}" width="{:.2f}" height="{}" fill="{}"{}><title>{}</title></rect>)",
        left, top + 2, width, row_height_ - 4, view_.kinds.of(step.action).colour,
        width > 3 ? R"( stroke="#fff" stroke-width=".8")" : "", xml_text(tooltip_of(id)));
    if (step.is_critical())
      canvas_.add(
          R"(<path class="critical" d="M{:.2f} {:.1f}h{:.2f}" stroke="{}" stroke-width="2"/>)",
          left, bottom - 1, width, is_on_chain_[id] ? chain_colour : SvgCanvas::ink);
    if (step.added || !step.was.empty())
      canvas_.add("{}", change_mark(step.added, left + width, top + 2, width));
    draw_captions(step, lane, left + width / 2, width, top);
  }

  void draw_captions(const ReportStep& step, const Lane& lane, double middle, double width,
                     double top) {
    CallWords call(step.action);
    std::erase(call.arguments, lane.name);
    const std::string name(call.name);
    const std::string numbered = fmt::format("#{} {}", step.number, name);
    const std::string arguments = fmt::format("{}", fmt::join(call.arguments, " "));
    const bool is_tall = row_height_ == gantt_size::tall_row;
    std::string caption = first_that_fits(
        {is_tall || has_lane_a_step_ ? numbered : numbered + " " + arguments, numbered, name},
        width);
    if (caption.empty() && width >= gantt_size::least_bar_with_letter)
      caption = view_.kinds.of(step.action).letter;
    draw_caption(caption, middle, top + 13.5);
    if (is_tall)
      draw_caption(SvgCanvas::clipped(arguments, width - 2, gantt_size::caption_font), middle,
                   top + 25.5);
  }

  static std::string first_that_fits(std::initializer_list<std::string> texts, double width) {
    for (const std::string& text : texts) {
      if (SvgCanvas::text_width(text, gantt_size::caption_font) <= width - 2) return text;
    }
    return "";
  }

  void draw_caption(const std::string& text, double middle, double line) {
    if (text.empty()) return;
    canvas_.add(
        R"(<text x="{:.1f}" y="{:.1f}" font-size="{}" text-anchor="middle" pointer-events="none">{}</text>)",
        middle, line, gantt_size::caption_font, xml_text(text));
  }

  /// "[" at an earliest time, and "]" at a latest, just outside a bar that it touches.
  void draw_bracket(TimeLimit limit, double top) {
    const Time time = limit.time;
    const double arm = limit.is_earliest ? gantt_size::bracket_arm : -gantt_size::bracket_arm;
    if (!is_in_strip(time)) return;
    canvas_.add(R"(<path d="M{:.1f} {:.0f}h{}v{}h{}" stroke="{}" stroke-width="1.5" fill="none"/>)",
                x(time) + 0.7 * arm, top + 1, -arm, row_height_ - 2, arm, SvgCanvas::ink);
  }

  /// Where the longest chain changes its row.
  void draw_hand_over(StepId from, StepId to) {
    const Time time = report_.steps[to].start;
    if (row_of_[from] == row_of_[to] || !is_in_strip(time)) return;
    canvas_.add(R"(<path d="M{:.1f} {:.0f}V{:.0f}" stroke="{}" stroke-width="1.5"/>)", x(time),
                y(*row_of_[from] + 1) - 3, y(*row_of_[to] + 1) - 3, chain_colour);
  }

  const PlanView& view_;
  const Report& report_;
  SvgCanvas& canvas_;
  StepAnnotations annotations_;
  BlockTree tree_;
  bool has_lane_a_step_;

  std::vector<PlacedLane> lanes_;
  /// By lane, as they fit.
  std::vector<std::string> names_;
  std::size_t rows_ = 0;
  /// By step: the first row that has it.
  std::vector<std::optional<std::size_t>> row_of_;
  std::vector<bool> is_on_chain_;
  /// By block, and then the blocks in the order of `block_rows_`.
  std::vector<TimeSpan> block_spans_;
  std::vector<std::size_t> blocks_;
  PackedRows block_rows_{{}};

  double names_width_ = 0;
  double busy_width_ = 0;
  double left_ = 0;
  double width_ = 0;
  double row_height_ = 0;
  double tick_ = 1;
  Time strip_length_ = 0;
  /// Of the strip that is being drawn.
  Time from_ = 0;
  double top_ = 0;
};

}  // namespace

std::string change_mark(bool is_added, double right, double top, double room) {
  const double side = std::min(gantt_size::corner, room);
  if (!is_added)
    return fmt::format(R"(<path d="M{0:.1f} {1:.0f}h{2:.1f}v{3}z" fill="{4}"/>)", right - side, top,
                       side, gantt_size::corner, altered_colour);
  return fmt::format(
      R"(<path d="M{0:.1f} {1:.1f}h{2:.1f}m{3:.1f} {4}v{5}" stroke="{6}" stroke-width="2"/>)",
      right - side, top + gantt_size::corner / 2, side, -side / 2, -gantt_size::corner / 2,
      gantt_size::corner, added_colour);
}

void draw_gantt(const PlanView& view, const LaneSet& lanes, SvgCanvas& canvas) {
  if (!view.report.steps.empty()) GanttPainter(view, lanes, canvas).draw();
}

}  // namespace loosen::output
