#include "output/label_placer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

namespace loosen::output::plotting {
namespace {

/// Half the side of the square that a plain point keeps clear.
constexpr double point_clearance = 6;
constexpr double label_line = 13;
/// Two labels that touch would read as one.
constexpr double label_spacing = 4;
/// Beyond the point's clearance, the nearest first.
constexpr std::array label_distances{9.0, 18.0, 30.0, 45.0, 65.0, 90.0, 120.0, 160.0};
/// In sixteenths of a turn from the right: level ones first, since those read best.
constexpr std::array label_directions{0, 8, 14, 10, 2, 6, 12, 4, 15, 9, 1, 7, 13, 11, 3, 5};
/// A line is tested at points this far apart.
constexpr double path_stride = 3;

bool overlap(const Box& one, const Box& other) {
  return one.left < other.right && other.left < one.right && one.top < other.bottom &&
         other.top < one.bottom;
}

Box box_around(double x, double y, double reach) {
  return {x - reach, y - reach, x + reach, y + reach};
}

}  // namespace

void LabelPlacer::keep_clear(const Target& target) {
  taken_.push_back(box_around(target.x, target.y, target.size * point_clearance));
}

std::optional<std::string> LabelPlacer::label(const Target& target,
                                              const std::vector<std::string>& lines,
                                              const char* colour) {
  for (const double distance : label_distances) {
    for (const int direction : label_directions) {
      const double angle = 2 * std::numbers::pi * direction / label_directions.size();
      const Spot spot = spot_at(target, angle, distance, lines);
      if (has_room(spot.text) && is_way_clear(spot, target)) return take(spot, lines, colour);
    }
  }
  return std::nullopt;
}

LabelPlacer::Spot LabelPlacer::spot_at(const Target& target, double angle, double distance,
                                       const std::vector<std::string>& lines) {
  const double across = std::cos(angle);
  const double down = std::sin(angle);
  const double first = target.size * (point_clearance - 2);
  const double last = target.size * point_clearance + distance;
  Spot spot;
  const auto strides = static_cast<int>(std::ceil((last - first) / path_stride));
  for (int stride = 0; stride <= strides; ++stride) {
    const double reach = first + (last - first) * stride / strides;
    spot.path.emplace_back(target.x + across * reach, target.y + down * reach);
  }
  double width = 0;
  for (const std::string& line : lines) width = std::max(width, width_of(line));
  const double height = label_line * static_cast<double>(lines.size());
  // The line ends at the side or the corner of the text that faces the point.
  const auto share_before = [](double direction) {
    return (1 - std::clamp(3 * direction, -1.0, 1.0)) / 2;
  };
  const double left = spot.path.back().first + 2 * across - width * share_before(across);
  const double top = spot.path.back().second + down - height * share_before(down);
  spot.text = {left, top, left + width, top + height};
  return spot;
}

bool LabelPlacer::has_room(const Box& box) const {
  const auto overlaps = [&](const Box& other) { return overlap(box, other); };
  const bool is_inside = box.left >= bounds_.left && box.right <= bounds_.right &&
                         box.top >= bounds_.top && box.bottom <= bounds_.bottom;
  return is_inside && std::ranges::none_of(taken_, overlaps) &&
         std::ranges::none_of(crossed_, overlaps);
}

bool LabelPlacer::is_way_clear(const Spot& spot, const Target& target) const {
  const Box own = box_around(target.x, target.y, 0);
  const auto blocks = [&](const Box& box) {
    return !overlap(box, own) && std::ranges::any_of(spot.path, [&](const auto& point) {
      return overlap(box, box_around(point.first, point.second, 0));
    });
  };
  return std::ranges::none_of(taken_, blocks);
}

std::string LabelPlacer::take(const Spot& spot, const std::vector<std::string>& lines,
                              const char* colour) {
  const Box& box = spot.text;
  taken_.push_back({box.left - label_spacing, box.top - label_spacing, box.right + label_spacing,
                    box.bottom + label_spacing});
  for (const auto& [x, y] : spot.path) crossed_.push_back(box_around(x, y, 1));
  const auto [from_x, from_y] = spot.path.front();
  const auto [to_x, to_y] = spot.path.back();
  std::string svg =
      fmt::format(R"(<g class="label"><path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}"/>)",
                  from_x, from_y, to_x, to_y, colour);
  // A text's width is only estimated, so it is set from the side at which the line arrives.
  const char* anchor = to_x <= box.left ? "start" : to_x >= box.right ? "end" : "middle";
  const double x = to_x <= box.left    ? box.left
                   : to_x >= box.right ? box.right
                                       : (box.left + box.right) / 2;
  for (std::size_t line = 0; line < lines.size(); ++line)
    svg +=
        text_at(x, box.top + label_line * (static_cast<double>(line) + 0.5), anchor, lines[line]);
  return svg + "</g>\n";
}

}  // namespace loosen::output::plotting
