#include "postprocess/temporal/splitting.h"

#include "postprocess/temporal/network.h"

namespace loosen::temporal {
namespace {

class HappeningSplitter {
 public:
  HappeningSplitter(const TemporalPlan& plan, Simulation& simulation)
      : plan_(plan), simulation_(simulation) {
    simulation.reset();
  }

  /// Runs the points as one happening. False if that fails.
  bool keep(const std::vector<Point>& points) {
    for (const Point point : points) {
      const Event event{point, point == points.back()};
      if (simulation_.apply(event) == nullptr) return false;
      trace.push_back(event);
    }
    return true;
  }

  /// Runs each point alone as soon as it can, and the rest together.
  bool split(const std::vector<Point>& points) {
    const std::string state = simulation_.save();
    const std::size_t length = trace.size();
    std::vector<Point> rest = points;
    for (auto next = rest.begin(); next != rest.end();) {
      if (must_wait(*next, rest) || simulation_.apply({*next}) == nullptr) {
        ++next;
        continue;
      }
      trace.push_back({*next});
      rest.erase(next);
      next = rest.begin();
    }
    if (keep(rest)) return true;
    simulation_.restore(state, 0);
    trace.resize(length);
    return keep(points);
  }

  Trace trace;

 private:
  /// Timed literals keep their order, as a delete and an add at one time do not commute.
  [[nodiscard]] bool must_wait(Point point, const std::vector<Point>& rest) const {
    const auto is_timed = [&](Point other) { return plan_.is_timed(other); };
    return is_timed(point) && *std::ranges::find_if(rest, is_timed) != point;
  }

  const TemporalPlan& plan_;
  Simulation& simulation_;
};

/// Splits the happenings that hold a point which `is_chosen`. Nothing if the trace then fails.
std::optional<Trace> split_trace(const TemporalPlan& plan, Simulation& simulation,
                                 const Trace& trace, const std::vector<bool>& is_chosen) {
  HappeningSplitter splitter(plan, simulation);
  std::vector<Point> points;
  for (const Event event : trace) {
    points.push_back(event.point);
    if (!event.ends_happening) continue;
    const auto chosen = [&](Point point) { return is_chosen[point]; };
    const bool splits = points.size() > 1 && std::ranges::any_of(points, chosen);
    if (!(splits ? splitter.split(points) : splitter.keep(points))) return std::nullopt;
    points.clear();
  }
  if (!simulation.reaches_goal()) return std::nullopt;
  return std::move(splitter.trace);
}

/// A simulation has one footprint for each point and set of effects that fire.
std::vector<const Step*> footprints_by_point(const TemporalPlan& plan, const Run& run) {
  std::vector<const Step*> footprints(plan.points());
  for (std::size_t i = 0; i < run.trace.size(); ++i)
    footprints[run.trace[i].point] = run.footprints[i];
  return footprints;
}

}  // namespace

std::optional<Run> split_happenings(const TemporalPlan& plan, Simulation& simulation,
                                    const Run& run, const std::vector<std::vector<Point>>& tied) {
  std::vector<bool> is_tied(plan.points());
  for (const std::vector<Point>& group : tied) {
    for (const Point point : group) is_tied[point] = true;
  }
  std::optional<Trace> trace = split_trace(plan, simulation, run.trace, is_tied);
  if (!trace) return std::nullopt;

  Run split{.trace = std::move(*trace), .instants = std::vector<std::uint32_t>(plan.points())};
  number_happenings(run.trace, split.instants);
  const auto happenings = [](const Trace& events) {
    return std::ranges::count(events, true, &Event::ends_happening);
  };
  if (happenings(split.trace) == happenings(run.trace) || !simulate(plan, simulation, split))
    return std::nullopt;
  const bool does_the_same = split.durations == run.durations &&
                             footprints_by_point(plan, split) == footprints_by_point(plan, run);
  return does_the_same ? std::optional(std::move(split)) : std::nullopt;
}

Trace finest_trace(const TemporalPlan& plan, Simulation& simulation, const Trace& trace) {
  if (std::ranges::all_of(trace, &Event::ends_happening)) return trace;
  return split_trace(plan, simulation, trace, std::vector(plan.points(), true)).value_or(trace);
}

}  // namespace loosen::temporal
