#include "output/view/gauges.h"

#include <map>
#include <tuple>
#include <unordered_map>

#include <fmt/format.h>

#include "output/plot_parts.h"
#include "output/view/account.h"
#include "output/view/call.h"
#include "output/view/rounding.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// In pixels.
namespace gauge_size {
constexpr double top = 6;
constexpr double level_height = 56;
constexpr double height_a_unit = 18;
}  // namespace gauge_size

struct Scale {
  double least = 0;
  double most = 0;

  void include(double value) {
    least = std::min(least, value);
    most = std::max(most, value);
  }
};

class GaugePainter {
 public:
  GaugePainter(const Report& report, Scale scale, double height)
      : range_(drawn_makespan(report)), scale_(scale), bottom_(gauge_size::top + height) {}

  /// `marked` is the place of a value that gets a dot.
  [[nodiscard]] Band paint(const Curve& curve, std::optional<std::size_t> marked) const {
    std::string svg = fmt::format(
        R"(<line class="grid" x2="100%" y1="{0}" y2="{0}" stroke="#d8dee5"/>)", gauge_size::top);
    for (const double end : {scale_.least, scale_.most})
      svg += fmt::format(R"(<text x="-5" y="{:.1f}" text-anchor="end" font-size="11">{}</text>)",
                         y(end) + 4, plotting::tick_text(end, 4));
    svg += fmt::format(
        R"(<svg width="100%" height="{0}" viewBox="0 0 {1} {0}" preserveAspectRatio="none" overflow="visible">)"
        R"(<path class="area" d="{2}V{3:.1f}H{4:.1f}z" fill="#3b8ed0" fill-opacity=".22"/>)"
        R"(<path class="level" d="{2}" fill="none" stroke="#1f66ad" stroke-width="1.5" vector-effect="non-scaling-stroke"/></svg>)",
        bottom_, gauge_width, staircase(curve), y(0), x(curve.times.front()));
    if (marked) {
      svg += fmt::format(R"(<circle cx="{:.2f}%" cy="{:.1f}" r="3" fill="{}"/>)",
                         100 * x(curve.times[*marked]) / gauge_width, y(curve.values[*marked]),
                         chain_colour);
    }
    const Band axis = time_axis(range_);
    return {
        .svg = svg + fmt::format(R"svg(<g transform="translate(0 {})" font-size="11">{}</g>)svg",
                                 bottom_, axis.svg),
        .height = bottom_ + axis.height};
  }

 private:
  [[nodiscard]] double x(Time time) const {
    return gauge_width * to_units(std::min(time, range_)) / to_units(range_);
  }
  [[nodiscard]] double y(double value) const {
    const double span = scale_.most - scale_.least;
    return span == 0 ? bottom_
                     : bottom_ - (bottom_ - gauge_size::top) * (value - scale_.least) / span;
  }

  /// Values within one pixel are drawn as their extremes and their last.
  [[nodiscard]] std::string staircase(const Curve& curve) const {
    std::string path =
        fmt::format("M{:.1f} {:.1f}", x(curve.times.front()), y(curve.values.front()));
    for (auto first = curve.times.begin() + 1; first != curve.times.end();) {
      const auto last = std::find_if(first, curve.times.end(),
                                     [&](Time time) { return x(time) >= x(*first) + 1; });
      const std::span values =
          std::span(curve.values).subspan(first - curve.times.begin(), last - first);
      path += fmt::format("H{:.1f}", x(*first));
      if (values.size() > 1)
        path +=
            fmt::format("V{:.1f}V{:.1f}", y(std::ranges::min(values)), y(std::ranges::max(values)));
      path += fmt::format("V{:.1f}", y(values.back()));
      first = last;
    }
    return path + fmt::format("H{}", gauge_width);
  }

  Time range_;
  Scale scale_;
  double bottom_;
};

struct Level {
  const Curve* curve = nullptr;
  std::string_view function;
  /// The place of its lowest value, if it ever falls.
  std::optional<std::size_t> lowest;
  /// How many of its function are more urgent.
  std::size_t turn = 0;

  [[nodiscard]] auto urgency() const {
    return std::tuple(!curve->is_read, !lowest,
                      lowest ? curve->values[*lowest] : -curve->values.back());
  }
};

Level level_of(const Curve& curve) {
  Level level{&curve, CallWords(curve.fluent).name};
  const auto first_fall = std::ranges::is_sorted_until(curve.values);
  if (first_fall != curve.values.end())
    level.lowest = std::min_element(first_fall, curve.values.end()) - curve.values.begin();
  return level;
}

std::string level_note(const Level& level, const RoundedTimes& times) {
  const Curve& curve = *level.curve;
  std::string note =
      "from " + figure_text(curve.values.front()) + " to " + figure_text(curve.values.back());
  const double highest = std::ranges::max(curve.values);
  if (highest > std::max(curve.values.front(), curve.values.back()))
    note += "; up to " + figure_text(highest);
  if (!level.lowest || curve.values[*level.lowest] == curve.values.back()) return note;
  return note + "; down to " + figure_text(curve.values[*level.lowest]) + " at time " +
         times.text(curve.times[*level.lowest]);
}

struct Load {
  std::string name;
  std::size_t capacity = 1;
  std::size_t steps = 0;
  Curve curve{};
  /// The share of its capacity that is in use over the makespan, and of the time in which all is.
  double use = 0;
  double full = 0;
};

Load load_of(const Report& report, std::string name, std::size_t capacity,
             const std::vector<StepId>& steps) {
  std::map<Time, std::int64_t> changes{{0, 0}, {drawn_makespan(report), 0}};
  for (const StepId step : steps) {
    ++changes[report.steps[step].start];
    --changes[report.steps[step].end()];
  }
  Load load{std::move(name), capacity, steps.size()};
  const auto most = static_cast<double>(capacity);
  std::int64_t running = 0;
  for (auto change = changes.begin(); std::next(change) != changes.end(); ++change) {
    running += change->second;
    // Steps on one side of a rule hold it together.
    const double units = std::min(static_cast<double>(running), most);
    const double share =
        to_units(std::next(change)->first - change->first) / to_units(drawn_makespan(report));
    load.curve.times.push_back(change->first);
    load.curve.values.push_back(units);
    load.use += share * units / most;
    load.full += units == most ? share : 0;
  }
  return load;
}

std::vector<Load> loads_in(const PlanView& view) {
  const Report& report = view.report;
  std::vector<std::vector<std::string_view>> agents_of(report.steps.size());
  for (const ObjectGroup& group : view.agents) {
    for (const Participant& member : group.members) {
      for (const StepId step : member.steps) agents_of[step].push_back(member.name);
    }
  }
  // Where no agents were found, the one who acts tends to come first.
  for (const StepId step : Ids<StepId>(view.agents.empty() ? report.steps.size() : 0)) {
    agents_of[step] = CallWords(report.steps[step].action).arguments;
    agents_of[step].resize(std::min<std::size_t>(agents_of[step].size(), 1));
  }
  std::vector<Load> loads;
  // What only one agent uses is shown by its lane.
  const auto add_if_shared = [&](const std::string& name, const std::vector<StepId>& steps) {
    const auto does_all = [&](std::string_view agent) {
      return std::ranges::all_of(
          steps, [&](StepId step) { return std::ranges::count(agents_of[step], agent) > 0; });
    };
    if (steps.size() > 1 && std::ranges::none_of(agents_of[steps.front()], does_all))
      loads.push_back(load_of(report, name, 1, steps));
  };
  for (const ReportResource& resource : report.resources)
    loads.push_back(load_of(report, resource.name, resource.capacity, resource.steps));
  for (const Exclusion& rule : report.conflicts) {
    if (rule.kind != ReasonKind::non_concurrent) continue;
    std::vector<StepId> steps = rule.exclusive;
    for (const std::vector<StepId>& side : rule.sides)
      steps.insert(steps.end(), side.begin(), side.end());
    add_if_shared(rule.condition, steps);
  }
  if (!report.origin || report.origin->held_atoms.empty()) return loads;
  const std::unordered_map<std::size_t, StepId> by_id = steps_by_id(report);
  for (const HeldAtom& held : report.origin->held_atoms) {
    std::vector<StepId> steps;
    for (const std::size_t id : held.steps) steps.push_back(by_id.at(id));
    add_if_shared(held.atom, steps);
  }
  return loads;
}

std::string load_note(const Load& load) {
  const std::string use = percent_text(std::min(load.use, 1.0));
  if (load.capacity == 1)
    return fmt::format("in use {} of the time, by {}", use, counted(load.steps, "step"));
  return fmt::format("{} of its {} units used; full {} of the time", use, load.capacity,
                     percent_text(std::min(load.full, 1.0)));
}

}  // namespace

Gauges level_gauges(const Report& report, std::size_t most) {
  if (!report.origin) return {};
  std::vector<Level> levels;
  std::map<std::string_view, Scale> scales;
  for (const Curve& curve : report.origin->curves) {
    Scale& scale = scales[levels.emplace_back(level_of(curve)).function];
    for (const double value : curve.values) scale.include(value);
  }
  stable_sort_by(levels, [](const Level& level) { return level.urgency(); });
  std::map<std::string_view, std::size_t> turns;
  std::map<std::string_view, std::size_t> ranks;
  for (Level& level : levels) {
    level.turn = turns[level.function]++;
    ranks.try_emplace(level.function, ranks.size());
  }
  stable_sort_by(levels, [](const Level& level) { return level.turn; });

  Gauges gauges;
  if (levels.size() > most)
    gauges.rest =
        fmt::format("Not shown: {} more. loosen states lists every value.", levels.size() - most);
  levels.resize(std::min(levels.size(), most));
  std::ranges::sort(levels, [&](const Level& one, const Level& other) {
    if (one.function != other.function) return ranks[one.function] < ranks[other.function];
    return precedes_by_name(one.curve->fluent, other.curve->fluent);
  });
  const RoundedTimes times(report);
  for (const Level& level : levels) {
    const GaugePainter painter(report, scales[level.function], gauge_size::level_height);
    gauges.shown.push_back(
        {level.curve->fluent, level_note(level, times), painter.paint(*level.curve, level.lowest)});
  }
  return gauges;
}

Gauges load_gauges(const PlanView& view, std::size_t most) {
  std::vector<Load> loads = loads_in(view);
  stable_sort_by(loads, [](const Load& load) { return -load.use; });
  Gauges gauges;
  if (loads.size() > most)
    gauges.rest = fmt::format("Not shown: {} more, which are no busier.", loads.size() - most);
  for (const Load& load : std::span(loads).first(std::min(loads.size(), most))) {
    const auto capacity = static_cast<double>(load.capacity);
    const GaugePainter painter(
        view.report, {0, capacity},
        std::min(capacity * gauge_size::height_a_unit, gauge_size::level_height));
    gauges.shown.push_back({load.name, load_note(load), painter.paint(load.curve, std::nullopt)});
  }
  return gauges;
}

}  // namespace loosen::output
