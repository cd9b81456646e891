#include "grounding/load/ordered_times.h"

#include "core/concurrency.h"
#include "core/point_network.h"
#include "grounding/load/missing_times.h"
#include "grounding/load/written_order.h"
#include "grounding/simulate/footprint.h"
#include "grounding/simulate/pddl_simulation.h"

namespace loosen::grounding {
namespace {

/// Gives a JSON plan the earliest times that its orderings allow.
class OrderingScheduler {
 public:
  OrderingScheduler(const GroundPlan& plan, const parser::PlanSyntax& written, Time epsilon)
      : plan_(plan), written_(written), epsilon_(epsilon) {
    for (const parser::PlanOrdering& ordering : written.orderings) {
      const StepId before(ordering.before);
      const StepId after(ordering.after);
      links_.push_back({ordering.from_start ? start_of(before) : end_of(before),
                        ordering.to_end ? end_of(after) : start_of(after)});
    }
    for (const StepId step : Ids<StepId>(plan.size())) {
      const std::optional<double> stated = written.steps[step].duration;
      const Time preferred = stated ? to_time(*stated) : epsilon;
      preferred_.push_back(plan.action(step).is_durative() ? preferred : 0);
    }
    const Order points = point_order();
    for (const std::size_t point : points.linearisation()) ordered_points_.emplace_back(point);
    // Of two steps that take turns, the one that this order starts first goes first.
    const std::vector<std::uint32_t> places = positions_in(ordered_points_);
    for (const auto& [one, other] : written.turns) {
      Arc turn{StepId(one), StepId(other)};
      if (places[start_of(turn.after)] < places[start_of(turn.before)])
        std::swap(turn.before, turn.after);
      links_.push_back({end_of(turn.before), start_of(turn.after), epsilon});
    }
    if (written.turns.empty()) return;
    const Order with_turns = point_order();
    std::ranges::transform(with_turns.linearisation(), ordered_points_.begin(),
                           [](std::size_t point) { return Point(point); });
  }

  /// `least_gap` is for the orderings that state no gap and whose points do not conflict.
  std::optional<std::vector<Timing>> schedule(Time least_gap) {
    for (std::size_t i = 0; i < written_.orderings.size(); ++i) {
      const std::optional<double> stated = written_.orderings[i].gap;
      const Time unstated = may_conflict(links_[i]) ? epsilon_ : least_gap;
      links_[i].gap = stated ? to_time(*stated) : unstated;
    }
    // A duration may depend on the state, which with timed literals depends on the times, and those
    // on the durations.
    constexpr int most_rounds = 8;
    const bool has_timed_literals = !plan_.syntax().timed_effects.empty();
    durations_ = has_timed_literals ? preferred_ : durations_in(ordered_points_);
    std::vector<Time> times;
    std::vector<Point> causes;
    for (int round = 1;; ++round) {
      times = earliest_allowed();
      const bool fits = PointNetwork(links_, durations_).find_earliest(times, causes);
      std::vector<Time> next = durations_;
      if (has_timed_literals && round < most_rounds)
        next = durations_in(fits ? by_time(times) : ordered_points_);
      if (next == durations_ && !fits) return std::nullopt;
      if (next == durations_) break;
      durations_ = std::move(next);
    }
    std::vector<Timing> timings;
    for (const StepId step : Ids<StepId>(plan_.size()))
      timings.push_back({times[start_of(step)], durations_[step]});
    return timings;
  }

 private:
  /// The points in an order that the orderings allow, apart from those among points that coincide.
  [[nodiscard]] Order point_order() const {
    const std::vector<Time> positive_durations(plan_.size(), 1);
    std::vector<std::size_t> group_of = first_ids<std::size_t>(2 * plan_.size());
    for (const std::vector<Point>& group :
         PointNetwork(links_, positive_durations).coinciding_points()) {
      for (const Point point : group) group_of[point] = group.front();
    }
    const auto node = [](std::size_t point) { return StepId(point); };
    std::vector<Arc> arcs;
    for (const StepId step : Ids<StepId>(plan_.size()))
      arcs.push_back({node(start_of(step)), node(end_of(step))});
    for (const Link& link : links_) {
      if (group_of[link.from] != group_of[link.to])
        arcs.push_back({node(link.from), node(link.to)});
    }
    return {group_of.size(), arcs};
  }

  /// The steps' points at these times, with the timed literals among them.
  [[nodiscard]] std::vector<Point> by_time(std::vector<Time> times) const {
    std::vector<Point> points;
    times.resize(times.size() + plan_.syntax().timed_effects.size());
    for (const auto& [time, point] : timed_points(plan_)) {
      times[point] = time;
      points.push_back(point);
    }
    points.insert(points.end(), ordered_points_.begin(), ordered_points_.end());
    stable_sort_by(points, [&](Point point) { return times[point]; });
    return points;
  }

  /// In one run of these points. One that fails is passed over; validating the times will explain
  /// it.
  [[nodiscard]] std::vector<Time> durations_in(const std::vector<Point>& points) const {
    const std::unique_ptr<Simulation> simulation =
        make_simulation(plan_, preferred_, default_epsilon / 2);
    for (const Point point : points) {
      const StepId step = step_of(point);
      const bool happens =
          step >= plan_.size() || is_start(point) || plan_.action(step).is_durative();
      if (happens) simulation->apply({point, false});
    }
    std::vector<Time> durations;
    for (const StepId step : Ids<StepId>(plan_.size()))
      durations.push_back(simulation->duration(step));
    return durations;
  }

  /// As if every conditional effect fired.
  [[nodiscard]] std::vector<Access> possible_accesses(Point point) const {
    if (!plan_.action(step_of(point)).is_durative()) point = start_of(step_of(point));
    return footprint(plan_, point, first_ids<std::uint32_t>(plan_.snap(point).effects.size()))
        .accesses;
  }

  [[nodiscard]] bool may_conflict(const Link& link) const {
    return accesses_clash(possible_accesses(link.from), possible_accesses(link.to));
  }

  /// By point, from the release times and the timed orderings.
  [[nodiscard]] std::vector<Time> earliest_allowed() const {
    Schedule starts;
    for (const parser::PlanStep& step : written_.steps)
      starts.push_back(to_time(step.release.value_or(0)));
    for (const parser::PlanTimeBound& bound : written_.time_bounds) {
      const Time start =
          to_time(bound.time) + to_time(bound.gap) - (bound.at_end ? durations_[bound.step] : 0);
      if (bound.after) starts[bound.step] = std::max(starts[bound.step], start);
    }
    std::vector<Time> times;
    for (const StepId step : Ids<StepId>(plan_.size()))
      times.insert(times.end(), {starts[step], starts[step] + durations_[step]});
    return times;
  }

  const GroundPlan& plan_;
  const parser::PlanSyntax& written_;
  Time epsilon_;
  /// By ordering, and then for the steps that take turns.
  std::vector<Link> links_;
  std::vector<Point> ordered_points_;
  /// By step: as stated, and as worked out.
  std::vector<Time> preferred_;
  std::vector<Time> durations_;
};

/// True for a plan that was written without knowing of timed literals, and lets no step run inside
/// another.
bool leaves_timed_literals_open(const GroundPlan& plan, const parser::PlanSyntax& written) {
  const auto is_informed = [](const parser::PlanOrdering& ordering) {
    return ordering.from_start || ordering.to_end || ordering.gap;
  };
  const auto has_release = [](const parser::PlanStep& step) { return step.release.has_value(); };
  return !plan.syntax().timed_effects.empty() && written.time_bounds.empty() &&
         std::ranges::none_of(written.orderings, is_informed) &&
         std::ranges::none_of(written.steps, has_release);
}

}  // namespace

std::vector<Timing> earliest_by_orderings(const GroundPlan& plan, const parser::PlanSyntax& written,
                                          Time epsilon) {
  if (leaves_timed_literals_open(plan, written))
    return one_after_another(plan, written_plan(written).order.linearisation(), epsilon);
  try {
    OrderingScheduler scheduler(plan, written, epsilon);
    for (const Time least_gap : {epsilon, Time{0}}) {
      if (auto timings = scheduler.schedule(least_gap)) return std::move(*timings);
    }
  } catch (const CyclicOrder& error) {
    // Such a cycle leads through a step, from its start to its end.
    const StepId step = step_of(Point(static_cast<std::size_t>(error.cycle.front())));
    throw InvalidPlan(written.file + ": the orderings form a cycle through " + plan.label(step));
  }
  throw InvalidPlan(
      written.file +
      ": no times meet these orderings: some steps do not fit inside the steps around them");
}

}  // namespace loosen::grounding
