// Each point gets a window: the times that it may have had before rounding. A point may go next if
// its window opens before every other window closes, and of those the first that can happen is
// taken. If none can, some point was kept from happening by one that went before it, so it gets
// priority and the run starts again.
#include "grounding/load/rounded_times.h"

#include <set>
#include <tuple>

#include "core/happening.h"
#include "core/lists.h"
#include "grounding/simulate/pddl_simulation.h"

namespace loosen::grounding {
namespace {

/// Attempts to apply a point, over all runs.
constexpr std::size_t most_work = 2'000'000;
/// A point that is stuck again after this many promotions cannot be helped by another.
constexpr int most_promotions = 2;

double largest_rounding(double value) {
  return std::max(tolerance::coarsest_rounding, value * tolerance::six_digit_rounding);
}

class PointSorter {
 public:
  PointSorter(const GroundPlan& plan, const parser::PlanSyntax& written,
              const std::vector<Timing>& timings, Unrounding unrounding)
      : unrounding_(unrounding),
        plan_(plan),
        written_(written),
        timings_(timings),
        timed_(timed_points(plan)),
        points_(2 * plan.size() + timed_.size()) {
    std::vector<Time> preferred;
    for (const Timing& timing : timings)
      preferred.push_back(timing.duration.value_or(default_epsilon));
    simulation_ = make_simulation(plan, std::move(preferred), tolerance::kept_duration);
  }

  std::optional<Trace> sort() {
    for (std::size_t priority = 1; work_ < most_work; ++priority) {
      const std::vector<Point> stuck = run();
      if (stuck.empty())
        return !unrounding_.needs_goal || simulation_->reaches_goal() ? std::optional(trace_)
                                                                      : std::nullopt;
      const auto promoted = std::find_if(stuck.begin(), stuck.end(), [&](Point point) {
        return points_[point].promotions < most_promotions;
      });
      if (promoted == stuck.end()) break;
      ++points_[*promoted].promotions;
      points_[*promoted].priority = priority;
    }
    return std::nullopt;
  }

 private:
  struct PointState {
    Time opens = 0;
    Time closes = 0;
    /// Among points of one priority and kind: by start, and for ends as their steps started.
    std::size_t turn = 0;
    std::size_t priority = 0;
    int promotions = 0;
  };
  enum class Kind : std::uint8_t { end, timed, start };

  [[nodiscard]] Time leeway(double value, double rounding) const {
    if (unrounding_.only_ties) return tolerance::simultaneous;
    return std::max(tolerance::float_error, to_time(std::min(rounding, largest_rounding(value))));
  }

  [[nodiscard]] Kind kind_of(Point point) const {
    if (step_of(point) >= plan_.size()) return Kind::timed;
    return is_start(point) ? Kind::start : Kind::end;
  }

  void await(Point point, Time opens, Time closes) {
    PointState& state = points_[point];
    state.opens = opens;
    state.closes = closes;
    state.turn = turns_++;
    by_opening_.emplace(opens, point);
    by_closing_.emplace(closes, point);
  }

  /// Timed literals wait one at a time, which keeps their order.
  void await_timed_literal() {
    if (next_timed_ == timed_.size()) return;
    const auto [time, point] = timed_[next_timed_++];
    await(point, time, time);
  }

  void await_end(StepId step) {
    const parser::PlanStep& written = written_.steps[step];
    const Time exact = simulation_->duration(step);
    const Time printed = timings_[step].duration.value_or(exact);
    const Time rounding = written.duration ? leeway(*written.duration, written.rounding) : 0;
    const PointState& start = points_[start_of(step)];
    await(end_of(step), start.opens + std::min(exact, printed - rounding),
          start.closes + std::max(exact, printed + rounding));
  }

  void record(Event event) {
    const Point point = event.point;
    trace_.push_back(event);
    by_opening_.erase({points_[point].opens, point});
    by_closing_.erase({points_[point].closes, point});
    if (kind_of(point) == Kind::timed) await_timed_literal();
    if (kind_of(point) == Kind::start && plan_.action(step_of(point)).is_durative())
      await_end(step_of(point));
  }

  /// The points that may go next, the preferred first.
  [[nodiscard]] std::vector<Point> candidates() {
    std::vector<Point> points;
    for (const auto& [opens, point] : by_opening_) {
      if (opens > by_closing_.begin()->first) break;
      points.push_back(point);
    }
    work_ += points.size();
    stable_sort_by(points, [&](Point point) {
      return std::tuple(SIZE_MAX - points_[point].priority, kind_of(point), points_[point].turn);
    });
    return points;
  }

  /// Steps that need each other `over all` can only start, or end, in one happening.
  bool take_together(const std::vector<Point>& points, Kind kind) {
    const std::string before = simulation_->save();
    Happening happening(plan_.size());
    std::vector<Point> taken;
    for (const Point point : points) {
      if (kind_of(point) != kind) continue;
      const std::string without = simulation_->save();
      const Step* footprint = simulation_->apply({point, false});
      if (footprint == nullptr) continue;
      const auto conflicts = [&](Access access) {
        return happening.add(point, access).has_value();
      };
      if (std::any_of(footprint->accesses.begin(), footprint->accesses.end(), conflicts)) {
        simulation_->restore(without, 0);
      } else {
        taken.push_back(point);
      }
    }
    if (taken.empty() || !simulation_->end_happening()) {
      simulation_->restore(before, 0);
      return false;
    }
    for (const Point point : taken) record({point, point == taken.back()});
    return true;
  }

  /// Returns the candidates with which it got stuck, if it did.
  std::vector<Point> run() {
    simulation_->reset();
    trace_.clear();
    by_opening_.clear();
    by_closing_.clear();
    next_timed_ = 0;
    await_timed_literal();
    for (const StepId step : Ids<StepId>(plan_.size())) {
      const parser::PlanStep& written = written_.steps[step];
      const Time rounding = leeway(*written.start, written.start_rounding);
      await(start_of(step), timings_[step].start - rounding, timings_[step].start + rounding);
    }
    work_ += plan_.size();
    while (!by_opening_.empty()) {
      std::vector<Point> points = candidates();
      const auto next = std::find_if(points.begin(), points.end(), [&](Point point) {
        return simulation_->apply({point}) != nullptr;
      });
      if (next != points.end()) {
        record({*next});
      } else if (!take_together(points, Kind::end) && !take_together(points, Kind::start)) {
        return points;
      }
    }
    return {};
  }

  Unrounding unrounding_;
  const GroundPlan& plan_;
  const parser::PlanSyntax& written_;
  const std::vector<Timing>& timings_;
  std::vector<std::pair<Time, Point>> timed_;
  std::unique_ptr<Simulation> simulation_;
  /// By point.
  std::vector<PointState> points_;
  /// The points that are still to happen.
  std::set<std::pair<Time, Point>> by_opening_;
  std::set<std::pair<Time, Point>> by_closing_;
  Trace trace_;
  std::size_t next_timed_ = 0;
  std::size_t turns_ = 0;
  std::size_t work_ = 0;
};

}  // namespace

Time duration_tolerance(const parser::PlanStep& step) {
  // The rounding itself is a double, and may be a little too large.
  constexpr double margin = 1.01;
  const bool is_rounded =
      step.duration && step.rounding <= largest_rounding(*step.duration) * margin;
  return std::max(tolerance::kept_duration, is_rounded ? to_time(step.rounding) + 1 : 0);
}

std::optional<Trace> order_rounded_points(const GroundPlan& plan, const parser::PlanSyntax& written,
                                          const std::vector<Timing>& timings,
                                          Unrounding unrounding) {
  return PointSorter(plan, written, timings, unrounding).sort();
}

}  // namespace loosen::grounding
