#include "core/temporal_plan.h"

#include <map>
#include <tuple>

#include "core/delay.h"
#include "core/execution.h"
#include "core/implied_orderings.h"
#include "core/point_network.h"
#include "core/report_parts.h"

namespace loosen {
namespace {

using PointGroups = std::vector<std::vector<Point>>;

/// `Order` numbers its nodes as steps; here they are points.
StepId node(Point point) {
  return StepId(static_cast<std::size_t>(point));
}

/// The pairs of steps in which one ends before the other starts.
std::uint64_t ends_before_starts(const Order& points) {
  std::vector<bool> ends;
  std::vector<bool> starts;
  for (const Point point : Ids<Point>(points.size())) {
    ends.push_back(!is_start(point));
    starts.push_back(is_start(point));
  }
  return points.ordered_pairs(ends, starts);
}

/// Tells which links between steps the others imply, gaps included.
///
/// A link outside the transitive reduction has a path beside it. That path is at least as long as
/// the link's gap unless all its parts are *short*: links or durations below the largest gap. So a
/// link with a gap may go only if no path of short parts joins its ends, and one without a gap may
/// always go.
class LinkReduction {
 public:
  LinkReduction(const std::vector<Link>& links, const TemporalSolution& solution,
                const PointGroups& coinciding)
      : links_(links),
        solution_(solution),
        group_of_(first_ids<Point>(2 * solution.starts.size())) {
    for (const std::vector<Point>& group : coinciding) {
      for (const Point point : group) group_of_[point] = group.front();
    }
    points_ = order_below(never);
    Time largest_gap = 0;
    for (const Link& link : links) largest_gap = std::max(largest_gap, link.gap);
    short_paths_ = order_below(largest_gap);
  }

  [[nodiscard]] const Order& points() const { return points_; }

  [[nodiscard]] bool is_implied(const Link& link) const {
    const Arc arc{node(link.from), node(link.to)};
    if (!points_.before(arc.before, arc.after) || contains_sorted(points_.arcs(), arc))
      return false;
    return link.gap == 0 || !short_paths_.before(arc.before, arc.after);
  }

 private:
  /// Among points that coincide, only the links in one direction go into the order. The others stay
  /// beside it.
  [[nodiscard]] bool points_forward(const Link& link) const {
    return group_of_[link.from] != group_of_[link.to] || link.from < link.to;
  }

  /// The order that the links and durations shorter than `length` give.
  [[nodiscard]] Order order_below(Time length) const {
    std::vector<Arc> arcs;
    for (const StepId step : Ids<StepId>(solution_.starts.size())) {
      if (solution_.durations[step] < length)
        arcs.push_back({node(start_of(step)), node(end_of(step))});
    }
    for (const Link& link : links_) {
      if (link.gap < length && points_forward(link))
        arcs.push_back({node(link.from), node(link.to)});
    }
    return {2 * solution_.starts.size(), arcs};
  }

  const std::vector<Link>& links_;
  const TemporalSolution& solution_;
  /// By point: the first of those that it must coincide with.
  std::vector<Point> group_of_;
  Order points_;
  Order short_paths_;
};

Reason reason_for(const Task& task, const Link& link) {
  if (link.kind == ReasonKind::resource) return {link.kind, task.resources[link.subject].name};
  if (link.kind == ReasonKind::given) return {link.kind};
  return spelled_out(task.atoms, {link.kind, link.subject});
}

/// One ordering for each pair of points, with the reasons and the largest gap of their links.
std::vector<Ordering> orderings_of(const Task& task, const std::vector<Link>& links,
                                   const std::function<bool(const Link&)>& is_wanted) {
  std::vector<Ordering> orderings;
  const Link* previous = nullptr;
  for (const Link& link : links) {
    if (!is_wanted(link)) continue;
    const bool same_points =
        previous != nullptr && previous->from == link.from && previous->to == link.to;
    const bool same_reason =
        same_points && previous->kind == link.kind && previous->subject == link.subject;
    if (!same_points) {
      orderings.push_back(
          {step_of(link.from), step_of(link.to), {}, endpoint_of(link.from), endpoint_of(link.to)});
    }
    Ordering& ordering = orderings.back();
    ordering.gap = std::max(ordering.gap, link.gap);
    if (!same_reason) ordering.reasons.push_back(reason_for(task, link));
    previous = &link;
  }
  return orderings;
}

std::vector<Link> links_between_steps(const TemporalPlan& plan, const TemporalSolution& solution) {
  std::vector<Link> links = solution.links;
  std::erase_if(
      links, [&](const Link& link) { return plan.is_timed(link.from) || plan.is_timed(link.to); });
  return links;
}

void add_point_orderings(const TemporalPlan& plan, const TemporalSolution& solution,
                         const PointGroups& coinciding, Report& report) {
  std::vector<Link> links = links_between_steps(plan, solution);
  stable_sort_by(links, [](const Link& link) {
    return std::tuple(link.from, link.to, link.kind, link.subject);
  });

  const LinkReduction reduction(links, solution, coinciding);
  report.metrics.ordered_pairs = ends_before_starts(reduction.points());
  report.orderings = orderings_of(*plan.task, links,
                                  [&](const Link& link) { return !reduction.is_implied(link); });

  // See implied_orderings.h.
  if (!solution.apart.empty() || std::ranges::none_of(report.orderings, is_only_for_rule)) return;
  std::erase_if(links, [](const Link& link) { return link.kind == ReasonKind::non_concurrent; });
  const LinkReduction without_rules(links, solution, coinciding);
  report.implied_orderings = orderings_of(*plan.task, links, [&](const Link& link) {
    return reduction.is_implied(link) && !without_rules.is_implied(link);
  });
}

void add_timed_orderings(const TemporalPlan& plan, const TemporalSolution& solution,
                         Report& report) {
  for (const Link& link : solution.links) {
    const bool opens = plan.is_timed(link.from);
    if (opens == plan.is_timed(link.to)) continue;
    const Point point = opens ? link.to : link.from;
    report.timed_orderings.push_back({.step = step_of(point),
                                      .point = endpoint_of(point),
                                      .after = opens,
                                      .time = plan.time_of(opens ? link.from : link.to),
                                      .reason = reason_for(*plan.task, link),
                                      .gap = link.gap});
  }
}

/// The pairs that one atom or resource keeps apart: one group if all its steps exclude each other,
/// and otherwise an entry for each step with those that run before it.
void add_exclusions(const Reason& reason, const std::vector<Arc>& pairs, Report& report) {
  std::map<StepId, std::vector<StepId>> earlier;
  std::vector<StepId> steps;
  for (const Arc pair : pairs) {
    earlier[pair.after].push_back(pair.before);
    steps.insert(steps.end(), {pair.before, pair.after});
  }
  sort_unique(steps);
  if (pairs.size() == Order::pair_count(steps.size())) {
    report.conflicts.push_back({reason.condition, std::move(steps), {}, reason.kind});
    return;
  }
  for (auto& [step, others] : earlier) {
    sort_unique(others);
    report.conflicts.push_back({reason.condition, {}, {std::move(others), {step}}, reason.kind});
  }
}

void add_apart(const TemporalPlan& plan, const TemporalSolution& solution, Report& report) {
  std::map<std::pair<ReasonKind, std::uint32_t>, std::vector<Arc>> by_cause;
  for (const Apart& pair : solution.apart) {
    report.non_concurrent.push_back(
        {std::min(pair.first, pair.second), std::max(pair.first, pair.second)});
    // The user's rules are listed anyway.
    if (pair.kind != ReasonKind::non_concurrent)
      by_cause[{pair.kind, pair.subject}].push_back({pair.first, pair.second});
  }
  sort_unique(report.non_concurrent);
  report.has_unordered_conflicts = !solution.apart.empty();
  for (const auto& [cause, pairs] : by_cause) {
    const Reason reason = reason_for(*plan.task, {.kind = cause.first, .subject = cause.second});
    add_exclusions(reason, pairs, report);
  }
}

}  // namespace

Time TemporalSolution::last_end() const {
  Time end = 0;
  for (std::size_t step = 0; step < starts.size(); ++step)
    end = std::max(end, starts[step] + durations[step]);
  return end;
}

std::uint64_t ordered_pairs(const TemporalPlan& plan, const TemporalSolution& solution) {
  const std::vector<Link> links = links_between_steps(plan, solution);
  const PointGroups coinciding =
      PointNetwork(solution.links, solution.durations).coinciding_points();
  return ends_before_starts(LinkReduction(links, solution, coinciding).points());
}

Report describe(const TemporalPlan& plan, const TemporalSolution& solution, std::string method) {
  Report report{.method = std::move(method),
                .sequence = by_start(solution.starts),
                .critical_path = solution.critical_path,
                .optimality = solution.optimality,
                .exact = !solution.choices.any(),
                .temporal = true,
                .epsilon = solution.epsilon,
                .choices = solution.choices};
  add_steps(*plan.task, solution.starts, solution.durations, solution.slacks, report);
  const PointGroups coinciding =
      PointNetwork(solution.links, solution.durations).coinciding_points();
  add_coincident(coinciding, report);
  add_point_orderings(plan, solution, coinciding, report);
  add_timed_orderings(plan, solution, report);
  // The accesses of whole steps are the user's rules.
  report.conflicts = exclusions_of(*plan.task, report.sequence, [](Atom, auto) { return true; });
  add_apart(plan, solution, report);
  report.metrics.flex = flex(report.metrics.ordered_pairs, plan.steps.size());
  report.metrics.overlap_share =
      flex(report.metrics.ordered_pairs + report.non_concurrent.size(), plan.steps.size());
  report.delay = delay_of(report);
  return report;
}

}  // namespace loosen
