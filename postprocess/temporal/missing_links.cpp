#include "loosen/postprocess/temporal/missing_links.h"

#include <map>

#include "loosen/core/concurrency.h"
#include "loosen/core/execution.h"
#include "loosen/core/point_network.h"
#include "loosen/postprocess/temporal/deorder.h"
#include "loosen/postprocess/temporal/interactions.h"
#include "loosen/postprocess/temporal/mld.h"

namespace loosen::temporal {
namespace {

/// What the links of a solution imply, whatever its durations. One for a rule of the user's does
/// not count, as a failure may void it.
class Implications {
 public:
  Implications(const TemporalPlan& plan, const TemporalSolution& solution)
      : nodes_(first_ids<StepId>(plan.points())),
        earliest_(plan.points(), 0),
        latest_(plan.points(), never) {
    // `Order` numbers its nodes as steps. Points that must coincide are one node.
    for (const auto& group : PointNetwork(solution.links, solution.durations).coinciding_points()) {
      for (const Point point : group) nodes_[point] = nodes_[group.front()];
    }
    for (const StepId step : plan.task->step_ids())
      add({start_of(step), end_of(step), solution.durations[step]});
    for (std::size_t point = 2 * plan.steps.size(); point < plan.points(); ++point)
      earliest_[point] = latest_[point] = plan.time_of(Point(point));
    for (const Link& link : solution.links) {
      if (link.kind == ReasonKind::non_concurrent) continue;
      const StepId from = nodes_[link.from];
      const StepId to = nodes_[link.to];
      if (plan.is_timed(link.from)) {
        earliest_[to] = std::max(earliest_[to], earliest_[from] + link.gap);
      } else if (plan.is_timed(link.to)) {
        latest_[from] = std::min(latest_[from], latest_[to] - link.gap);
      } else {
        add(link);
      }
    }
    sort_unique(arcs_with_gaps_);
    order_ = Order(plan.points(), arcs_);
    gapless_order_ = Order(plan.points(), gapless_arcs_);
    spread_bounds();
  }

  [[nodiscard]] bool is_ordered(Point before, Point after) const {
    const StepId from = nodes_[before];
    const StepId to = nodes_[after];
    return from == to || order_.before(from, to) || latest_[from] <= earliest_[to];
  }

  /// It may overlook a path with a gap beside one without.
  [[nodiscard]] bool is_strictly_ordered(Point before, Point after) const {
    const StepId from = nodes_[before];
    const StepId to = nodes_[after];
    return (order_.before(from, to) && !gapless_order_.before(from, to)) ||
           contains_sorted(arcs_with_gaps_, Arc{from, to}) || latest_[from] < earliest_[to];
  }

 private:
  void add(const Link& link) {
    const Arc arc{nodes_[link.from], nodes_[link.to]};
    if (arc.before == arc.after) return;
    arcs_.push_back(arc);
    (link.gap == 0 ? gapless_arcs_ : arcs_with_gaps_).push_back(arc);
  }

  /// Any gap counts as the least that there is.
  void spread_bounds() {
    const auto least_gap = [&](StepId from, StepId to) {
      return contains_sorted(arcs_with_gaps_, Arc{from, to}) ? 1 : 0;
    };
    const std::vector<StepId>& nodes = order_.linearisation();
    for (const StepId to : nodes) {
      for (const StepId from : order_.predecessors(to))
        earliest_[to] = std::max(earliest_[to], earliest_[from] + least_gap(from, to));
    }
    for (auto from = nodes.rbegin(); from != nodes.rend(); ++from) {
      for (const StepId to : order_.successors(*from))
        latest_[*from] = std::min(latest_[*from], latest_[to] - least_gap(*from, to));
    }
  }

  /// By point.
  std::vector<StepId> nodes_;
  /// By node: its bounds from timed literals.
  std::vector<Time> earliest_;
  std::vector<Time> latest_;
  std::vector<Arc> arcs_;
  std::vector<Arc> gapless_arcs_;
  std::vector<Arc> arcs_with_gaps_;
  Order order_;
  Order gapless_order_;
};

/// The fewest chains that hold the steps so far, as a matching of each step with the one before it
/// (Fulkerson's proof of Dilworth's theorem).
class ChainCover {
 public:
  explicit ChainCover(StepRelation may_follow) : may_follow_(std::move(may_follow)) {}

  /// Puts the step at the end of a chain, after changing the chains if need be. False if no way
  /// does.
  bool extend(StepId step, bool may_rearrange) {
    // Each seeker needs a step before it; taking one from its follower makes that the next seeker.
    std::vector<Seeker> seekers{{step}};
    std::vector<bool> is_tried;
    for (std::size_t index = 0; index < seekers.size(); ++index) {
      const StepId seeker = seekers[index].step;
      for (auto last = last_steps.rbegin(); last != last_steps.rend(); ++last) {
        if (!may_follow_(*last, seeker)) continue;
        joints_.emplace_back(*last, seeker);
        for (std::size_t at = index; at != 0; at = seekers[at].displaced_by)
          joints_[seekers[at].joint].second = seekers[seekers[at].displaced_by].step;
        last_steps.erase(std::next(last).base());
        last_steps.push_back(step);
        return true;
      }
      if (!may_rearrange) break;
      is_tried.resize(joints_.size());
      for (std::size_t joint = joints_.size(); joint-- > 0;) {
        if (is_tried[joint] || !may_follow_(joints_[joint].first, seeker)) continue;
        is_tried[joint] = true;
        seekers.push_back({joints_[joint].second, joint, index});
      }
    }
    return false;
  }

  /// One for each chain.
  std::vector<StepId> last_steps;

 private:
  struct Seeker {
    StepId step;
    std::size_t joint = 0;
    std::size_t displaced_by = 0;
  };

  StepRelation may_follow_;
  /// Each step that has one with the step after it.
  std::vector<std::pair<StepId, StepId>> joints_;
};

class MissingLinks {
 public:
  MissingLinks(const TemporalPlan& plan, const TemporalSolution& given, const TrustedPairs& trusted)
      : plan_(plan),
        given_(given),
        trusted_(trusted),
        implied_(plan, given),
        deordering_(deordering_of(plan)),
        places_(plan.points()) {
    const Run& run = deordering_.run;
    for (std::size_t place = 0; place < run.trace.size(); ++place) {
      const Point point = run.trace[place].point;
      places_[point] = place;
      if (!plan.is_timed(point) && is_start(point)) places_[end_of(step_of(point))] = place;
      for (const Literal literal : run.footprints[place]->produces)
        producers_[literal].push_back(place);
    }
  }

  std::vector<Link> find() {
    for (const Link& link : deordering_.solution.links) consider(link);
    if (trusted_.has_turns) consider_all_pairs();
    share_out_resources();
    return std::move(links_);
  }

 private:
  [[nodiscard]] const Step& footprint(Point point) const {
    return *deordering_.run.footprints[places_[point]];
  }

  [[nodiscard]] bool is_conflict(const Link& link) const {
    bool has_clash = false;
    for_each_clash(footprint(link.from).accesses, footprint(link.to).accesses,
                   [&](Atom /*atom*/) { has_clash = true; });
    return has_clash;
  }

  /// Of an `over all` condition.
  [[nodiscard]] bool is_supply(const Link& link) const {
    return link.kind == ReasonKind::supports && !is_conflict(link);
  }

  [[nodiscard]] bool has_other_supplier(const Link& link) const {
    const std::vector<std::size_t>& places = producers_.at(Literal(link.subject));
    // Any producer from the supplier on to the end of the step will do, if it is ordered before.
    const auto first = std::ranges::lower_bound(places, places_[link.from]);
    const auto last = std::ranges::upper_bound(places, places_[end_of(step_of(link.to))]);
    return std::any_of(first, last, [&](std::size_t place) {
      const Point producer = deordering_.run.trace[place].point;
      return implied_.is_ordered(producer, link.to);
    });
  }

  /// The supplier may be needed only since a step before it took the literal, and gives it back. If
  /// that one takes turns with the step in need, the literal holds before its turn and after.
  [[nodiscard]] bool takes_turns_with_borrower(const Link& link) const {
    const Literal literal(link.subject);
    return std::ranges::any_of(producers_.at(literal), [&](std::size_t place) {
      const StepId producer = step_of(deordering_.run.trace[place].point);
      return trusted_.take_turns(producer, step_of(link.to)) &&
             contains_sorted(footprint(start_of(producer)).threatens, literal);
    });
  }

  void consider(const Link& link) {
    // A rule of the user's is among a result's conflicts, ordered or not.
    if (link.kind == ReasonKind::non_concurrent || link.kind == ReasonKind::resource) return;
    if (trusted_.take_turns(step_of(link.from), step_of(link.to))) return;
    const bool is_implied = is_conflict(link) ? implied_.is_strictly_ordered(link.from, link.to)
                                              : implied_.is_ordered(link.from, link.to);
    if (is_implied) return;
    if (!is_supply(link) || !(has_other_supplier(link) || takes_turns_with_borrower(link)))
      links_.push_back(link);
  }

  void consider_all_pairs() {
    check_mld_size(plan_);
    const Problem problem(plan_, deordering_.gaps);
    const std::function<bool()> never_stop = [] { return false; };
    const Interactions all(problem, deordering_.run, deordering_.solution, never_stop);
    // One supplier is enough, and the linker has named one.
    const auto consider_unless_supply = [&](const Link& link) {
      if (!is_supply(link)) consider(link);
    };
    for (const auto& [steps, interaction] : all.between_steps)
      std::ranges::for_each(interaction.links, consider_unless_supply);
    for (const auto& [point, link] : all.timed_links) consider_unless_supply(link);
  }

  void share_out_resources() {
    const auto end = [&](StepId step) { return given_.starts[step] + given_.durations[step]; };
    const auto may_follow = [&](StepId first, StepId second) {
      return first != second && end(first) <= given_.starts[second] &&
             (trusted_.are_apart(first, second) ||
              implied_.is_ordered(end_of(first), start_of(second)));
    };
    const Task& task = *plan_.task;
    std::vector<ChainCover> covers(task.resources.size(), ChainCover(may_follow));
    // Once a link has had to be added, it is no use searching for chains that need none.
    bool is_safe = true;
    for (const StepId step : by_start(given_.starts)) {
      for (const std::uint32_t resource : task.steps[step].resources) {
        std::vector<StepId>& last_holders = covers[resource].last_steps;
        if (covers[resource].extend(step, is_safe)) continue;
        if (last_holders.size() < task.resources[resource].capacity) {
          last_holders.push_back(step);
          continue;
        }
        is_safe = false;
        StepId& first_free = *std::ranges::min_element(last_holders, {}, end);
        links_.push_back(
            {end_of(first_free), start_of(step), given_.epsilon, ReasonKind::resource, resource});
        first_free = step;
      }
    }
  }

  const TemporalPlan& plan_;
  const TemporalSolution& given_;
  const TrustedPairs& trusted_;
  Implications implied_;
  Deordering deordering_;
  /// By point: its place in the trace. An instantaneous step has one for both.
  std::vector<std::size_t> places_;
  /// Their places.
  std::map<Literal, std::vector<std::size_t>> producers_;
  std::vector<Link> links_;
};

}  // namespace

std::vector<Link> missing_links(const TemporalPlan& plan, const TemporalSolution& given,
                                const TrustedPairs& trusted) {
  return MissingLinks(plan, given, trusted).find();
}

}  // namespace loosen::temporal
