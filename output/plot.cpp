#include "output/plot.h"

#include <array>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/lists.h"
#include "output/escape.h"
#include "output/label_placer.h"
#include "output/wording.h"

namespace loosen::output {
namespace plotting {
namespace {

/// What the axes enclose.
constexpr Box plot_area{64, 12, picture_width - 18, 252};
/// Below the ticks and the name of the x axis.
constexpr double legend_top = plot_area.bottom + 46;
/// Named points that are closer than this are drawn as one.
constexpr double least_distance = 5;
/// A longer label takes several lines.
constexpr std::size_t label_characters = 18;
constexpr std::size_t most_names_in_label = 3;
constexpr const char* neutral_line = "#8a8f98";

/// Points of one series that the eye cannot tell apart.
struct Cluster {
  std::size_t series = 0;
  double x = 0;
  double y = 0;
  bool is_baseline = false;
  std::vector<std::string> names;
  /// Of its symbol, and of the largest in its place.
  double size = 1;
  double outer_size = 1;
  /// Clusters in one place have the same.
  std::size_t place = 0;
};

/// Clusters in one place are drawn around each other, with the hollow ones outside.
void nest(std::vector<Cluster>& points) {
  constexpr double most_growth = 3;
  constexpr double widest_ring = 0.9;
  stable_sort_by(points, [](const Cluster& point) { return point.is_baseline; });
  std::vector<std::vector<Cluster*>> places;
  for (Cluster& point : points) {
    const auto near = std::ranges::find_if(places, [&](const std::vector<Cluster*>& place) {
      return std::hypot(place[0]->x - point.x, place[0]->y - point.y) < least_distance;
    });
    (near == places.end() ? places.emplace_back() : *near).push_back(&point);
  }
  for (const std::vector<Cluster*>& place : places) {
    const double ring = std::min(widest_ring, most_growth / static_cast<double>(place.size()));
    for (std::size_t i = 0; i < place.size(); ++i) {
      place[i]->place = &place - places.data();
      place[i]->size = 1 + ring * static_cast<double>(i);
      place[i]->outer_size = 1 + ring * static_cast<double>(place.size() - 1);
    }
  }
}

Axis axis_of(const Plot& plot, bool is_x) {
  using Kind = Plot::Kind;
  const bool has_diagonal = plot.kind == Kind::log_scatter || plot.kind == Kind::share_scatter;
  std::vector<double> values;
  for (const Series& series : plot.series) {
    for (const Mark& mark : series.marks) {
      if (is_x || has_diagonal) values.push_back(mark.x);
      if (!is_x || has_diagonal) values.push_back(mark.y);
    }
  }
  const bool is_fitted = plot.kind == Kind::labelled || (plot.kind == Kind::distribution && is_x);
  Axis::Scale scale = is_fitted ? Axis::Scale::fitted : Axis::Scale::from_zero;
  if (plot.kind == Kind::log_scatter || (plot.kind == Kind::cactus && !is_x))
    scale = Axis::Scale::logarithmic;
  return is_x ? Axis(scale, values, plot_area.left, plot_area.right)
              : Axis(scale, values, plot_area.bottom, plot_area.top);
}

std::string titled(const std::string& name, const std::string& shape) {
  return "<g><title>" + xml_text(name) + "</title>" + shape + "</g>\n";
}

std::string dot(double x, double y, double radius, std::size_t series) {
  return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}" opacity=".7"/>)", x, y,
                     radius, series_colour(series));
}

/// Shapes tell series apart on grey paper, and where one covers another.
std::string symbol(double x, double y, std::size_t series, bool is_hollow, double size = 1) {
  constexpr std::array shapes{"m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0", "m-4-4h8v8h-8z",
                              "m0-6 6 6-6 6-6-6z", "m0-6 5.5 10h-11z"};
  // An outline in the paper's colour parts a symbol from the one around it.
  return fmt::format(
      R"svg(<path class="{7}" d="{0}" transform="translate({1:.1f} {2:.1f}) scale({3:.2f})" )svg"
      R"(stroke="{4}" fill="{5}" stroke-width="{6:.2f}"/>)",
      shapes.at(series % shapes.size()), x, y, size * 1.15,
      is_hollow ? series_colour(series) : "#fff", is_hollow ? "none" : series_colour(series),
      (is_hollow ? 1.4 : 0.8) / size, is_hollow ? "hollow" : "solid");
}

std::string polyline(const std::string& points, std::size_t series) {
  constexpr std::array dashes{"none", "6 3", "2 2"};
  return fmt::format(
      R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="2" stroke-dasharray="{}"/>)"
      "\n",
      points, series_colour(series), dashes.at(series % dashes.size()));
}

class PlotPainter {
 public:
  explicit PlotPainter(const Plot& plot)
      : plot_(plot), x_(axis_of(plot, true)), y_(axis_of(plot, false)) {}

  std::string paint() {
    add_axes();
    if (has_lines()) {
      add_lines();
    } else if (plot_.kind == Plot::Kind::labelled) {
      add_named_points();
    } else {
      add_scatter();
    }
    const bool has_legend = has_lines() || plot_.series.size() > 1;
    const double height = has_legend ? add_legend() : legend_top;
    return picture(height, plot_.y_label + " against " + plot_.x_label, text_);
  }

 private:
  [[nodiscard]] bool has_lines() const {
    return plot_.kind == Plot::Kind::cactus || plot_.kind == Plot::Kind::distribution;
  }

  /// Where the reader would not expect that.
  [[nodiscard]] std::string axis_name(const std::string& label, const Axis& axis) const {
    const bool is_fitted =
        plot_.kind == Plot::Kind::labelled || plot_.kind == Plot::Kind::distribution;
    return is_fitted && axis.is_logarithmic() ? label + " (log scale)" : label;
  }

  [[nodiscard]] std::vector<std::string> series_names(double width) const {
    std::vector<std::string> names;
    for (const Series& series : plot_.series) names.push_back(series.name);
    return fitted(names, width);
  }

  void add_axes() {
    const auto& [left, top, right, bottom] = plot_area;
    std::string grid = fmt::format("M{} {}V{}H{}", left, top, bottom, right);
    std::string names;
    for (const Axis::Tick& tick : x_.ticks()) {
      grid += fmt::format("M{:.1f} {}V{}", tick.place, top, bottom);
      names += text_at(tick.place, bottom + 13, "middle", tick.text);
    }
    for (const Axis::Tick& tick : y_.ticks()) {
      grid += fmt::format("M{} {:.1f}H{}", left, tick.place, right);
      names += text_at(left - 6, tick.place, "end", tick.text);
    }
    text_ +=
        R"(<path class="grid" fill="none" stroke="#d8dee5" d=")" + grid + "\"/>\n" + faint(names);
    text_ += text_at((left + right) / 2, bottom + 32, "middle",
                     fitted(axis_name(plot_.x_label, x_), right - left));
    text_ += fmt::format(
        R"svg(<g transform="translate(8 {}) rotate(-90)">{}</g>)svg", (top + bottom) / 2,
        text_at(0, 0, "middle", fitted(axis_name(plot_.y_label, y_), bottom - top)));
  }

  void add_dots(std::size_t series, double radius) {
    for (const Mark& mark : plot_.series[series].marks)
      text_ += titled(mark.name, dot(x_.place(mark.x), y_.place(mark.y), radius, series));
  }

  void add_lines() {
    for (std::size_t series = 0; series < plot_.series.size(); ++series) {
      std::string points;
      for (const Mark& mark : plot_.series[series].marks)
        points += fmt::format("{:.1f},{:.1f} ", x_.place(mark.x), y_.place(mark.y));
      text_ += polyline(points, series);
      add_dots(series, 1.5);
    }
  }

  void add_scatter() {
    text_ += fmt::format(R"(<path d="M{} {}L{} {}" stroke="#8a8f98"/>)", plot_area.left,
                         plot_area.bottom, plot_area.right, plot_area.top);
    for (std::size_t series = 0; series < plot_.series.size(); ++series) add_dots(series, 3.5);
  }

  [[nodiscard]] std::vector<Cluster> clusters() const {
    std::vector<Cluster> found;
    for (std::size_t series = 0; series < plot_.series.size(); ++series) {
      for (const Mark& mark : plot_.series[series].marks) {
        const Cluster own{series, x_.place(mark.x), y_.place(mark.y), mark.is_baseline};
        auto near = std::ranges::find_if(found, [&](const Cluster& other) {
          return other.series == series && other.is_baseline == own.is_baseline &&
                 std::hypot(other.x - own.x, other.y - own.y) < least_distance;
        });
        (near == found.end() ? found.emplace_back(own) : *near).names.push_back(mark.name);
      }
    }
    return found;
  }

  /// For all the marks in one place. Where series differ there, each is named.
  [[nodiscard]] std::vector<std::string> label_lines(const std::vector<Cluster>& points,
                                                     std::size_t place,
                                                     std::size_t most_names) const {
    std::map<std::size_t, std::vector<std::string>> by_series;
    for (const Cluster& point : points) {
      if (point.place != place) continue;
      std::vector<std::string>& names = by_series[point.series];
      names.insert(point.is_baseline ? names.begin() : names.end(), point.names.begin(),
                   point.names.end());
    }
    const bool are_alike = std::ranges::all_of(
        by_series, [&](const auto& own) { return own.second == by_series.begin()->second; });
    const std::vector<std::string> owners = series_names(label_characters * character_width);
    std::vector<std::string> lines;
    for (const auto& [series, names] : by_series) {
      const std::string text = names.size() <= most_names
                                   ? fmt::format("{}", fmt::join(names, ", "))
                                   : fmt::format("{} +{}", names.front(), names.size() - 1);
      if (are_alike) return wrapped_lines(text, label_characters);
      std::ranges::move(wrapped_lines(owners[series] + ": " + text, label_characters),
                        std::back_inserter(lines));
    }
    return lines;
  }

  void add_named_points() {
    std::vector<Cluster> points = clusters();
    nest(points);
    // The largest first, so that none covers a smaller one.
    stable_sort_by(points, [](const Cluster& point) { return -point.size; });
    LabelPlacer placer({plot_area.left, 0, picture_width, plot_area.bottom});
    for (const Cluster& point : points) {
      placer.keep_clear({point.x, point.y, point.size});
      const std::string owner =
          plot_.series.size() > 1 ? plot_.series[point.series].name + ": " : "";
      text_ += titled(fmt::format("{}{}", owner, fmt::join(point.names, ", ")),
                      symbol(point.x, point.y, point.series, point.is_baseline, point.size));
    }
    // Low is good, so the lowest points get the first pick of the room.
    stable_sort_by(points, [](const Cluster& point) { return -point.y; });
    std::string labels;
    std::set<std::size_t> labelled;
    for (const Cluster& point : points) {
      if (!labelled.insert(point.place).second) continue;
      const char* colour = point.outer_size > 1 ? neutral_line : series_colour(point.series);
      for (const std::size_t most_names : {most_names_in_label, std::size_t{1}}) {
        const auto label = placer.label({point.x, point.y, point.outer_size},
                                        label_lines(points, point.place, most_names), colour);
        labels += label.value_or("");
        if (label) break;
      }
    }
    text_ += R"(<g class="names" font-size="11.5">)" + labels + "</g>\n";
  }

  /// Returns where it ends.
  double add_legend() {
    constexpr double key_width = 26;
    constexpr double entry_gap = 12;
    const std::vector<std::string> names = series_names(picture_width - key_width);
    double x = 0;
    double y = legend_top + line_height / 2;
    for (std::size_t series = 0; series < plot_.series.size(); ++series) {
      const std::string& name = names[series];
      const double width = key_width + width_of(name);
      if (x > 0 && x + width > picture_width) {
        x = 0;
        y += line_height + 2;
      }
      text_ += has_lines() ? polyline(fmt::format("{0:.1f},{2} {1:.1f},{2}", x, x + 22, y), series)
                           : symbol(x + key_width / 2, y, series, false);
      text_ += text_at(x + key_width, y, "start", name);
      x += width + entry_gap;
    }
    return y + line_height;
  }

  const Plot& plot_;
  Axis x_;
  Axis y_;
  std::string text_;
};

}  // namespace
}  // namespace plotting

std::string to_svg(const Plot& plot) {
  return plotting::PlotPainter(plot).paint();
}

}  // namespace loosen::output
