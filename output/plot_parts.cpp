#include "output/plot_parts.h"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "output/escape.h"
#include "output/page.h"
#include "output/phrases.h"
#include "output/short_names.h"
#include "output/wording.h"

namespace loosen::output::plotting {
namespace {

constexpr double most_ticks = 6;
/// The share of a logarithmic axis that sets 0, or "none", apart.
constexpr double edge_share = 0.15;
/// The share of a fitted axis that stays free beyond the outermost points.
constexpr double margin_share = 0.1;
/// On a linear axis, all but the largest of such values would lie in one place.
constexpr double least_ratio_for_logarithms = 50;
/// A logarithmic axis of no more decades also has ticks at 2 and 5.
constexpr double most_finely_marked_decades = 2;

bool are_far_apart(const std::vector<double>& values) {
  if (values.empty()) return false;
  const auto [least, most] = std::ranges::minmax(values);
  return least > 0 && most >= least_ratio_for_logarithms * least;
}

/// Of 1, 2, 5, 10 and so on, those from the last at or below `least` to the first above `most`.
std::vector<double> fine_marks(double least, double most) {
  std::vector<double> marked;
  for (auto power = std::lround(std::floor(std::log10(least)));
       marked.empty() || marked.back() <= most; ++power) {
    for (const double factor : {1, 2, 5}) {
      const double value = factor * std::pow(10, power);
      if (value <= least) marked.clear();
      if (marked.empty() || marked.back() <= most) marked.push_back(value);
    }
  }
  return marked;
}

}  // namespace

std::string tick_text(double value, int digits) {
  if (std::isinf(value)) return "none";
  for (const auto& [unit, letter] :
       {std::pair(1e9, "G"), std::pair(1e6, "M"), std::pair(1e3, "k")}) {
    if (std::abs(value) >= unit && std::abs(value) >= std::pow(10, digits))
      return fmt::format("{:.{}g}{}", value / unit, digits, letter);
  }
  return fmt::format("{:.{}g}", value, digits);
}

std::string picture(double height, const std::string& description, const std::string& content) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" class="plot" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" )"
      R"(font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1c2530" aria-label="{2}">)"
      R"(<rect class="paper" width="100%" height="100%" fill="#fff"/>)"
      "\n{3}</svg>\n",
      picture_width, height, xml_text(description), content);
}

std::string text_at(double x, double y, const char* anchor, const std::string& text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" dy="4" text-anchor="{}">{}</text>)"
                     "\n",
                     x, y, anchor, xml_text(text));
}

std::string faint(const std::string& texts) {
  return R"(<g class="ticks" fill="#566372" font-size="11">)" + texts + "</g>\n";
}

double width_of(const std::string& text) {
  return character_width * static_cast<double>(character_count(text));
}

std::string fitted(const std::string& text, double width) {
  return without_middle(text, static_cast<std::size_t>(width / character_width));
}

std::vector<std::string> fitted(const std::vector<std::string>& names, double width) {
  return short_names(names, static_cast<std::size_t>(width / character_width));
}

const char* series_colour(std::size_t series) {
  // Each stands out on white and on the dark page.
  constexpr std::array colours{"#3b8ed0", "#e07b39", "#2fa66a", "#c65bb0", "#b59a00",
                               "#8a74e8", "#d6455d", "#1aa7b0", "#8a8f98", "#a5714e"};
  return colours.at(series % colours.size());
}

Axis::Axis(Scale scale, const std::vector<double>& values, double from, double to)
    : scale_(scale == Scale::fitted && are_far_apart(values) ? Scale::logarithmic : scale),
      from_(from),
      to_(to) {
  for (const double value : is_logarithmic() ? span_logarithmic(values) : span_linear(values))
    ticks_.push_back({place(value), tick_text(value, is_logarithmic() ? 3 : 6)});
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
  std::vector<double> plain = values;
  std::erase_if(plain, [](double value) { return !(value > 0 && std::isfinite(value)); });
  if (plain.empty()) plain.push_back(1);
  const auto [lowest, highest] = std::ranges::minmax(plain);
  std::vector<double> marked;
  if (std::log10(highest / lowest) < most_finely_marked_decades) {
    marked = fine_marks(lowest, highest);
    least_ = std::log10(marked.front());
    most_ = std::log10(marked.back());
  } else {
    least_ = std::floor(std::log10(lowest));
    most_ = std::ceil(std::log10(highest));
    const double step = std::ceil((most_ - least_) / most_ticks);
    for (int i = 0; least_ + i * step <= most_; ++i)
      marked.push_back(std::pow(10, least_ + i * step));
  }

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

}  // namespace loosen::output::plotting
