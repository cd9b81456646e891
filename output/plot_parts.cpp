#include "output/plot_parts.h"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "output/escape.h"
#include "output/page.h"
#include "output/phrases.h"
#include "output/wording.h"

namespace loosen::output::plotting {
namespace {

constexpr double most_ticks = 6;
/// The share of a logarithmic axis that sets 0, or "none", apart.
constexpr double edge_share = 0.15;
/// The share of a fitted axis that stays free beyond the outermost points.
constexpr double margin_share = 0.1;
/// Half the side of the square that a point keeps clear.
constexpr double point_clearance = 6;

/// Six digits are as many as there is room for.
std::string tick_text(double value) {
  if (std::isinf(value)) return "none";
  for (const auto& [unit, letter] : {std::pair(1e9, "G"), std::pair(1e6, "M")}) {
    if (std::abs(value) >= unit) return fmt::format("{:.6g}{}", value / unit, letter);
  }
  return fmt::format("{:.6g}", value);
}

}  // namespace

std::string picture(double height, const std::string& description, const std::string& content) {
  return fmt::format(
      R"(<svg class="plot" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" )"
      R"(style="max-width: 100%; height: auto" aria-label="{2}">)"
      "\n{3}</svg>\n",
      picture_width, height, xml_text(description), content);
}

std::string text_at(double x, double y, const char* anchor, const std::string& text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" dy="4" text-anchor="{}">{}</text>)"
                     "\n",
                     x, y, anchor, xml_text(text));
}

double width_of(const std::string& text) {
  return character_width * static_cast<double>(character_count(text));
}

std::string fitted(const std::string& text, double width) {
  return without_middle(text, static_cast<std::size_t>(width / character_width));
}

const char* series_colour(std::size_t series) {
  // Each stands out on white and on the dark page.
  constexpr std::array colours{"#3b8ed0", "#e07b39", "#2fa66a", "#c65bb0", "#b59a00",
                               "#8a74e8", "#d6455d", "#1aa7b0", "#8a8f98", "#a5714e"};
  return colours.at(series % colours.size());
}

Axis::Axis(Scale scale, const std::vector<double>& values, double from, double to)
    : scale_(scale), from_(from), to_(to) {
  for (const double value :
       scale == Scale::logarithmic ? span_logarithmic(values) : span_linear(values))
    ticks_.push_back({place(value), tick_text(value)});
}

std::vector<double> Axis::span_linear(const std::vector<double>& values) {
  const double lowest = values.empty() ? 0 : std::ranges::min(values);
  const double highest = values.empty() ? 0 : std::ranges::max(values);
  if (scale_ == Scale::from_zero) {
    most_ = std::max(highest, 1.0);
  } else {
    // Ticks closer than this would read the same.
    const bool is_one_value = highest - lowest <= 1e-4 * std::abs(highest);
    const double margin =
        is_one_value ? std::max(std::abs(highest), 1.0) : margin_share * (highest - lowest);
    least_ = lowest - margin;
    most_ = highest + margin;
    if (is_one_value) return {highest};
  }
  double step = tick_step(most_ - least_, most_ticks);
  const auto is_whole = [](double value) { return value == std::trunc(value); };
  if (most_ > 1 && std::ranges::all_of(values, is_whole)) step = std::max(step, 1.0);
  const double start = lowest < 0 ? least_ : std::max(least_, 0.0);
  std::vector<double> marked;
  for (auto i = std::llround(std::ceil(start / step)); i * step <= most_ + 1e-6 * step; ++i)
    marked.push_back(i * step);
  return marked;
}

std::vector<double> Axis::span_logarithmic(const std::vector<double>& values) {
  std::vector<double> powers;
  for (const double value : values) {
    if (value > 0 && std::isfinite(value)) powers.push_back(std::log10(value));
  }
  if (powers.empty()) powers.push_back(0);
  least_ = std::floor(std::ranges::min(powers));
  most_ = std::max(std::ceil(std::ranges::max(powers)), least_ + 1);
  const double step = std::ceil((most_ - least_) / most_ticks);
  std::vector<double> marked;
  for (int i = 0; least_ + i * step <= most_; ++i)
    marked.push_back(std::pow(10, least_ + i * step));

  const double edge = edge_share * (most_ - least_);
  if (std::ranges::any_of(values, [](double value) { return value <= 0; })) {
    least_ -= edge;
    marked.push_back(0);
  }
  if (std::ranges::count(values, HUGE_VAL) > 0) {
    most_ += edge;
    marked.push_back(HUGE_VAL);
  }
  return marked;
}

double Axis::place(double value) const {
  if (scale_ == Scale::logarithmic) value = value > 0 ? std::log10(value) : least_;
  return from_ + (to_ - from_) * (std::clamp(value, least_, most_) - least_) / (most_ - least_);
}

void LabelPlacer::keep_clear(double x, double y, double size) {
  const double reach = size * point_clearance;
  taken_.push_back({x - reach, y - reach, x + reach, y + reach});
}

std::optional<std::string> LabelPlacer::label(double x, double y, const std::string& text,
                                              double size) {
  struct Spot {
    double left;
    double middle;
    const char* anchor;
    double anchor_x;
  };
  const double width = width_of(text);
  const double gap = size * point_clearance + 3;
  const double rise = size * point_clearance + line_height / 2;
  std::vector<Spot> spots{{x + gap, y, "start", x + gap}, {x - gap - width, y, "end", x - gap}};
  for (const double middle : {y - rise, y + rise}) {
    spots.push_back({x - width / 2, middle, "middle", x});
    spots.push_back({x - gap, middle, "start", x - gap});
    spots.push_back({x + gap - width, middle, "end", x + gap});
  }
  // A second name beside a large point.
  for (const double middle : {y - line_height, y + line_height}) {
    spots.push_back({x + gap, middle, "start", x + gap});
    spots.push_back({x - gap - width, middle, "end", x - gap});
  }
  for (const Spot& spot : spots) {
    const Box box{spot.left, spot.middle - point_clearance, spot.left + width,
                  spot.middle + point_clearance};
    if (!has_room(box)) continue;
    taken_.push_back(box);
    return text_at(spot.anchor_x, spot.middle, spot.anchor, text);
  }
  return std::nullopt;
}

bool LabelPlacer::has_room(const Box& box) const {
  const auto overlaps = [&](const Box& other) {
    return box.left < other.right && other.left < box.right && box.top < other.bottom &&
           other.top < box.bottom;
  };
  const bool is_inside = box.left >= bounds_.left && box.right <= bounds_.right &&
                         box.top >= bounds_.top && box.bottom <= bounds_.bottom;
  return is_inside && std::ranges::none_of(taken_, overlaps);
}

}  // namespace loosen::output::plotting
