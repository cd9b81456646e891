#include "grounding/check/written_temporal.h"

#include <tuple>

#include "core/concurrency.h"
#include "core/delay.h"
#include "core/execution.h"
#include "core/point_network.h"
#include "core/report_parts.h"
#include "grounding/check/reporting.h"
#include "grounding/simulate/timed_run.h"

namespace loosen::grounding {
namespace {

class WrittenTemporal {
 public:
  explicit WrittenTemporal(const InputPlan& input)
      : input_(input),
        plan_(*input.temporal()),
        task_(*plan_.task),
        written_(input.rules->written),
        solution_{.starts = input.starts, .epsilon = task_.epsilon} {
    for (const Step& step : task_.steps) solution_.durations.push_back(step.duration);
    for (const auto& timed : timed_points(input.ground)) timed_points_.insert(timed);
  }

  Report report(const MissingLinks& find_missing, std::string method, Detail detail) {
    for (const parser::PlanOrdering& ordering : written_.orderings) add_written(ordering);
    for (const parser::PlanOrdering& ordering : written_.implied_orderings) add_written(ordering);
    for (const parser::PlanTimeBound& bound : written_.time_bounds) add_written(bound);
    const std::vector<Link> missing = find_missing(solution_);
    for (const Link& link : missing) add(link);
    find_slacks();

    Report report = checked_report(input_, solution_, std::move(method), detail, Author::caller);
    restore_orderings(report);
    add_time_bounds(report);
    report.has_unordered_conflicts = !report.conflicts.empty();
    report.delay = delay_of(report);
    complete_delay(input_, report);
    if (!missing.empty() && written_.shape == parser::PlanShape::ordered)
      report.warnings.push_back(lack_text(missing));
    return report;
  }

 private:
  static Point point_of(std::size_t step, bool is_end) {
    return is_end ? end_of(StepId(step)) : start_of(StepId(step));
  }

  [[nodiscard]] Time time_of(Point point) const { return scheduled_time(plan_, solution_, point); }

  /// The times are valid, so a gap that they lack is not needed in full.
  void add(Link link) {
    link.gap = std::min(link.gap, time_of(link.to) - time_of(link.from));
    if (link.gap >= 0) solution_.links.push_back(link);
  }

  void add_written(const parser::PlanOrdering& ordering) {
    const Point from = point_of(ordering.before, !ordering.from_start);
    const Point to = point_of(ordering.after, ordering.to_end);
    Link link{from, to, ordering.gap ? to_time(*ordering.gap) : solution_.epsilon,
              ReasonKind::given};
    if (ordering.is_for_rule) {
      for_each_clash(task_.steps[ordering.before].accesses, task_.steps[ordering.after].accesses,
                     [&](Atom rule) {
                       link.kind = ReasonKind::non_concurrent;
                       link.subject = rule;
                     });
    }
    add(link);
  }

  /// One for a time without a timed literal has no link, and goes straight into the report.
  void add_written(const parser::PlanTimeBound& bound) {
    const auto timed = timed_points_.find(to_time(bound.time));
    if (timed == timed_points_.end()) return;
    const Time gap = bound.states_gap ? to_time(bound.gap) : solution_.epsilon;
    Link link{timed->second, point_of(bound.step, bound.at_end), gap, ReasonKind::given};
    if (!bound.after) std::swap(link.from, link.to);
    add(link);
  }

  /// Steps that take turns keep those of the schedule.
  void find_slacks() {
    std::vector<Link> links = solution_.links;
    for (const Apart& pair : solution_.apart)
      links.push_back({end_of(pair.first), start_of(pair.second)});
    stable_sort_by(links, [&](const Link& link) { return time_of(link.to); });
    const Time end = makespan(task_, solution_.starts);
    std::vector<Time> latest;
    for (const Step& step : task_.steps) {
      const Time latest_end = std::min(end, step.deadline);
      latest.insert(latest.end(), {latest_end - step.duration, latest_end});
    }
    latest.insert(latest.end(), plan_.timed.begin(), plan_.timed.end());
    PointNetwork(links, solution_.durations).find_latest(latest);
    for (const StepId step : task_.step_ids())
      solution_.slacks.push_back(latest[start_of(step)] - solution_.starts[step]);
  }

  void add_time_bounds(Report& report) const {
    for (const parser::PlanTimeBound& bound : written_.time_bounds) {
      if (timed_points_.contains(to_time(bound.time))) continue;
      TimedOrdering& timed = report.timed_orderings.emplace_back();
      timed.step = StepId(bound.step);
      timed.point = bound.at_end ? Endpoint::end : Endpoint::start;
      timed.after = bound.after;
      timed.time = to_time(bound.time);
      timed.gap = to_time(bound.gap);
    }
  }

  /// Describing drops the orderings that others imply, but the stored `delay` rests on just these.
  void restore_orderings(Report& report) const {
    const auto key = [](const Ordering& one) {
      return std::tuple(std::size_t{one.before}, one.from, std::size_t{one.after}, one.to, one.gap);
    };
    std::set<decltype(key({}))> known;
    for (const Ordering& ordering : report.orderings) known.insert(key(ordering));
    for (const Link& link : std::span(solution_.links).first(written_.orderings.size())) {
      const Ordering ordering{step_of(link.from),     step_of(link.to),     {Reason()},
                              endpoint_of(link.from), endpoint_of(link.to), link.gap};
      const bool is_for_rule = link.kind == ReasonKind::non_concurrent;
      if (!known.insert(key(ordering)).second) continue;
      report.orderings.push_back(ordering);
      if (is_for_rule)
        report.orderings.back().reasons = {{link.kind, task_.atoms[link.subject].name}};
    }
  }

  [[nodiscard]] std::string lack_text(const std::vector<Link>& missing) const {
    return written_.file + " lacks orderings that it needs to survive other times, such as " +
           point_name(input_.ground, missing[0].from) + " before " +
           point_name(input_.ground, missing[0].to) + "; they were added as in its schedule";
  }

  const InputPlan& input_;
  const TemporalPlan& plan_;
  const Task& task_;
  const parser::PlanSyntax& written_;
  TemporalSolution solution_;
  std::map<Time, Point> timed_points_;
};

}  // namespace

Report written_temporal_report(const InputPlan& input, const MissingLinks& find_missing,
                               std::string method, Detail detail) {
  return WrittenTemporal(input).report(find_missing, std::move(method), detail);
}

}  // namespace loosen::grounding
