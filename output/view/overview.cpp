#include "output/view/overview.h"

#include <set>

#include <fmt/format.h>

#include "output/escape.h"
#include "output/page.h"
#include "output/view/account.h"
#include "output/view/lanes.h"
#include "output/view/rounding.h"
#include "output/view/svg_canvas.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// Sizes are in pixels, and shares are of the width.
namespace band_size {
constexpr double tallest_row = 20;
constexpr double lowest_row = 2;
constexpr double most_height = 80;
constexpr double thumbnail_height = 30;
constexpr double least_row_with_caption = 12;
constexpr double font = 10;
constexpr double wide_screen = 860;
constexpr double narrow_screen = 360;
/// About a pixel. Shorter steps are drawn together with their neighbours.
constexpr double least_share = 0.001;
/// Narrower bars would be all border.
constexpr double least_share_with_border = 0.003;
constexpr double ticks = 6;
}  // namespace band_size

struct BandBar {
  TimeSpan span;
  std::size_t number = 0;
  std::string_view action;
  bool is_removed = false;
};

class BandPainter {
 public:
  BandPainter(const ActionKinds& kinds, Time range, double most_height)
      : kinds_(kinds), range_(static_cast<double>(range)), most_height_(most_height) {}

  Band draw(std::string label, std::vector<BandBar> bars) {
    stable_sort_by(bars, [](const BandBar& bar) { return bar.span.first; });
    std::vector<TimeSpan> spans;
    for (const BandBar& bar : bars) spans.push_back(bar.span);
    const PackedRows packed(spans);

    // If the rows are too many, every few stand for the rest, which keeps the shape.
    const auto most_rows = static_cast<std::size_t>(most_height_ / band_size::lowest_row);
    const std::size_t stride = std::max<std::size_t>(1, (packed.count + most_rows - 1) / most_rows);
    const std::size_t rows = std::max<std::size_t>(1, (packed.count + stride - 1) / stride);
    row_height_ =
        std::min(band_size::tallest_row, std::floor(most_height_ / static_cast<double>(rows)));
    std::vector<double> drawn_until(rows, 0);
    for (std::size_t i = 0; i < bars.size(); ++i) {
      if (packed.rows[i] % stride != 0) continue;
      const std::size_t row = packed.rows[i] / stride;
      const double from = std::min(share_at(bars[i].span.first), 1 - 2 * band_size::least_share);
      const double to = share_at(bars[i].span.second);
      if (to < drawn_until[row]) continue;
      drawn_until[row] = std::max(to, from + 2 * band_size::least_share);
      draw_bar(bars[i], from, std::min(drawn_until[row], 1.0) - from, row);
    }
    return {std::move(label), std::move(svg_), row_height_ * static_cast<double>(rows)};
  }

 private:
  [[nodiscard]] double share_at(Time time) const { return static_cast<double>(time) / range_; }

  void draw_bar(const BandBar& bar, double from, double share, std::size_t row) {
    const ActionKind& kind = kinds_.of(bar.action);
    const double top = row_height_ * static_cast<double>(row);
    std::string style = fmt::format(R"(fill="{}")", bar.is_removed ? removed_colour : kind.colour);
    if (share >= band_size::least_share_with_border && row_height_ > 2 * band_size::lowest_row)
      style += fmt::format(
          R"( stroke="#fff" stroke-width=".6"{})",
          share * band_size::narrow_screen < band_size::font / 2 ? R"( class="fine")" : "");
    svg_ += fmt::format(
        R"(<rect x="{:.3f}%" y="{}" width="{:.3f}%" height="{}" {}><title>#{} {}{}</title></rect>)",
        100 * from, top, 100 * share, row_height_, style, bar.number, xml_text(bar.action),
        bar.is_removed ? ", removed" : "");
    svg_ += '\n';
    if (row_height_ < band_size::least_row_with_caption) return;

    // The page's style shows one of the two, by the width of the screen. A picture is wide.
    const std::string wide = caption_of(kind, share * band_size::wide_screen);
    const std::string narrow = caption_of(kind, share * band_size::narrow_screen);
    const auto draw_caption = [&](const std::string& text, const char* attributes) {
      if (text.empty()) return;
      svg_ += fmt::format(
          R"(<text {} x="{:.3f}%" y="{}" text-anchor="middle" font-size="{}"{}>{}</text>)",
          attributes, 100 * (from + share / 2), top + row_height_ / 2 + 3.5, band_size::font,
          bar.is_removed ? R"( style="fill:#fff")" : "", xml_text(text));
    };
    draw_caption(wide, wide == narrow ? R"(class="caption")" : R"(class="caption wide")");
    if (narrow != wide) draw_caption(narrow, R"(class="caption narrow" display="none")");
  }

  static std::string caption_of(const ActionKind& kind, double width) {
    if (width < band_size::font) return "";
    const bool has_room = SvgCanvas::text_width(kind.name, band_size::font + 1) + 2 <= width;
    return has_room ? kind.name : kind.letter;
  }

  const ActionKinds& kinds_;
  double range_;
  double most_height_;
  double row_height_ = 0;
  std::string svg_;
};

std::vector<BandBar> result_bars(const Report& report) {
  std::vector<BandBar> bars;
  for (const ReportStep& step : report.steps)
    bars.push_back({{step.start, step.end()}, step.number, step.action});
  return bars;
}

std::vector<BandBar> input_bars(const Report& report) {
  std::set<std::size_t> removed;
  for (const ReportStep& step : report.removed) removed.insert(step.number);
  std::vector<BandBar> bars;
  for (const InputStep& step : report.origin->steps) {
    bars.push_back({{step.start, step.start + step.duration},
                    step.number,
                    step.action,
                    removed.contains(step.number)});
  }
  return bars;
}

/// All that a result of loosen 1 knows of its input is how long it took.
Band plain_input_band(std::string label, const Report& report, Time range) {
  return {std::move(label),
          fmt::format(R"(<rect width="{:.3f}%" height="{}" fill="{}"/>)",
                      100 * to_units(input_makespan_of(report)) / to_units(range),
                      band_size::tallest_row, neutral_colour),
          band_size::tallest_row};
}

}  // namespace

Overview::Overview(const Report& report, const ActionKinds& kinds)
    : report_(report),
      kinds_(kinds),
      range_(std::max(drawn_makespan(report), input_makespan_of(report))) {}

std::vector<Band> Overview::before_and_after() const {
  const RoundedTimes times(report_);
  const auto label = [&](std::string_view name, Time makespan, std::size_t steps) {
    return fmt::format("{}: {} in {}", name, counted(steps, "step"), times.with_unit(makespan));
  };
  const Metrics& metrics = report_.metrics;
  const auto painter = [&] { return BandPainter(kinds_, range_, band_size::most_height); };
  const std::string before = label("Before", input_makespan_of(report_), input_step_count(report_));
  const std::string after = label("After", metrics.makespan, report_.steps.size());
  return {has_input_steps(report_) ? painter().draw(before, input_bars(report_))
                                   : plain_input_band(before, report_, range_),
          painter().draw(after, result_bars(report_))};
}

Band time_axis(Time end) {
  const double range = to_units(end);
  const double step = tick_step(range, band_size::ticks);
  Band band{.svg = R"(<line x2="100%" stroke="#8a94a0"/>)", .height = 20};
  for (int tick = 0; tick * step <= range * (1 + 1e-9); ++tick) {
    const double percent = 100 * tick * step / range;
    const char* anchor = tick == 0 ? "start" : percent > 96 ? "end" : "middle";
    band.svg += fmt::format(
        R"(<line x1="{0:.3f}%" x2="{0:.3f}%" y2="4" stroke="#8a94a0"/><text x="{0:.3f}%" y="16" text-anchor="{1}">{2}</text>)",
        percent, anchor, number_text(tick * step));
  }
  return band;
}

Band Overview::thumbnail() const {
  return BandPainter(kinds_, drawn_makespan(report_), band_size::thumbnail_height)
      .draw("", result_bars(report_));
}

}  // namespace loosen::output
