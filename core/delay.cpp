#include "core/delay.h"

#include <map>
#include <utility>

#include "loosen/invariant.h"

namespace loosen {
namespace {

/// Cones can nest, and their sizes then add up to the square of the plan's. Past this many edges,
/// and this many for each edge of the plan, the steps are held to their planned times instead.
constexpr std::size_t most_cone_edges = 4'000'000;
constexpr std::size_t most_cone_edges_an_edge = 8;

/// A step whose end has to wait for something does best to start late: a match is lit just before
/// it is needed. So each such step is planned as late as helps and moves nothing else. Of the
/// margin of another demand or of a limit, it takes half at most.
void plan_anchors_late(StartRules& rules) {
  std::vector<Time>& planned = rules.planned;
  const Time makespan = *std::ranges::max_element(planned);
  const auto by_step = [&](Point Wait::*side, const auto& for_each_wait) {
    return Lists<const Wait*>(rules.steps(), [&](const auto& emit) {
      for_each_wait([&](const Wait& wait) {
        if (rules.is_of_step(wait.*side)) emit(step_of(wait.*side), &wait);
      });
    });
  };
  const auto demands =
      by_step(&Wait::to, [&](const auto& visit) { std::ranges::for_each(rules.demands, visit); });
  const auto leaving = by_step(&Wait::from, [&](const auto& visit) {
    std::ranges::for_each(rules.waits, visit);
    std::ranges::for_each(rules.demands, visit);
    for (const Rivalry& rivalry : rules.rivalries) std::ranges::for_each(rivalry.turns, visit);
  });
  std::vector<Time> before_limit(rules.steps(), never);
  for (const PointLimit& limit : rules.limits) {
    Time& least = before_limit[step_of(limit.point)];
    least = std::min(least, (limit.latest - planned[limit.point]) / 2);
  }

  std::vector<StepId> latest_first = first_ids<StepId>(rules.steps());
  stable_sort_by(latest_first, [&](StepId step) { return -planned[end_of(step)]; });
  for (const StepId step : latest_first) {
    Time shift = 0;
    for (const Wait* demand : demands[step])
      shift = std::max(shift, planned[demand->from] + demand->gap - planned[start_of(step)]);
    shift = std::min({shift, before_limit[step], makespan - planned[end_of(step)]});
    for (const Wait* wait : leaving[step]) {
      const Time margin = planned[wait->to] - planned[wait->from] - wait->gap;
      shift = std::min(shift, rules.ends_step(wait->to) ? margin / 2 : margin);
    }
    planned[start_of(step)] += shift;
    planned[end_of(step)] += shift;
  }
}

class Cones {
 public:
  Cones(StartRules& rules, Time epsilon)
      : rules_(rules),
        epsilon_(epsilon),
        places_(positions_in(rules.order)),
        entering_(rules.planned.size()),
        paths_(rules.planned.size()),
        is_in_cone_(rules.planned.size()) {
    for (const StepId step : Ids<StepId>(rules.steps())) {
      rooms_.push_back({step});
      entering_[end_of(step)].push_back({start_of(step), rules.duration(step)});
    }
    note_new_waits();
    rivalries_ = Lists<Rivalry*>(rules.steps(), [&](const auto& emit) {
      for (Rivalry& rivalry : rules.rivalries) {
        for (const Accessor rival : rivalry.rivals) emit(rival.step, &rivalry);
      }
    });
    std::size_t edges = rules.planned.size() + rules.waits.size();
    for (const Rivalry& rivalry : rules.rivalries) edges += rivalry.turns.size();
    edges_left_ = most_cone_edges + most_cone_edges_an_edge * edges;
  }

  /// Adds the waits to the rules.
  std::vector<Room> find_rooms() {
    std::map<std::uint32_t, std::vector<Wait>, std::greater<>> by_anchor;
    for (const Wait& demand : rules_.demands)
      by_anchor[places_[start_of(step_of(demand.to))]].push_back(demand);
    const std::vector<Wait> all_demands = std::exchange(rules_.demands, {});
    for (const auto& [place, demands] : by_anchor) {
      secure_demands(rules_.order[place], demands);
      if (edges_left_ > 0) continue;
      rules_.demands = all_demands;
      return hold_to_planned_times();
    }
    secure_limits();
    std::erase_if(rooms_, [](const Room& room) { return room == Room{room.step}; });
    return std::move(rooms_);
  }

 private:
  struct Edge {
    Point from;
    Time length = 0;
  };
  /// Of the paths through a point of the cone. Times count from the anchor.
  struct Paths {
    Time arrival = 0;
    Time allowed = never;
    Time weight_before = 0;
    Time weight_after = 0;
  };

  void note_new_waits() {
    for (; noted_waits_ < rules_.waits.size(); ++noted_waits_) {
      const Wait& wait = rules_.waits[noted_waits_];
      entering_[wait.to].push_back({wait.from, wait.gap});
    }
  }

  /// A step that is planned to take no time still gets a little room.
  [[nodiscard]] Time weight(StepId step) const { return std::max(rules_.duration(step), epsilon_); }
  [[nodiscard]] Time weight_into(Point point) const {
    return rules_.ends_step(point) ? weight(step_of(point)) : 0;
  }
  [[nodiscard]] Time share(StepId step, Time margin, Time path_weight) const {
    LOOSEN_ASSERT(margin >= 0 && path_weight >= weight(step));
    __extension__ using Wide = __int128;
    return static_cast<Time>(static_cast<Wide>(margin) * weight(step) / path_weight);
  }

  void add_to_cone(Point point) {
    if (places_[point] <= places_[anchor_] || is_in_cone_[point]) return;
    is_in_cone_[point] = true;
    paths_[point] = {};
    cone_.push_back(point);
  }

  /// Grows the cone from the sources that it has, and sorts it.
  void complete_cone() {
    for (std::size_t next = 0; next < cone_.size();) {
      const Point point = cone_[next++];
      if (rules_.starts_step(point)) {
        for (Rivalry* rivalry : rivalries_[step_of(point)]) {
          if (rivalry->is_open) close_rivalry(*rivalry, rules_);
        }
        note_new_waits();
      }
      edges_left_ -= std::min(edges_left_, entering_[point].size());
      for (const Edge edge : entering_[point]) add_to_cone(edge.from);
    }
    std::ranges::sort(cone_, {}, [&](Point point) { return places_[point]; });
  }

  /// Makes the anchor wait for an edge that comes from before the cone. Returns how long after the
  /// anchor the edge ends at the latest, with the planned durations.
  Time tie_in(Edge edge) {
    if (is_in_cone_[edge.from]) return paths_[edge.from].arrival + edge.length;
    const Time gap = std::min(edge.length, rules_.planned[anchor_] - rules_.planned[edge.from]);
    if (edge.from != anchor_) anchor_waits_[edge.from] = std::max(anchor_waits_[edge.from], gap);
    return edge.length - gap;
  }

  [[nodiscard]] Time weight_up_to(Point point) const {
    return is_in_cone_[point] ? paths_[point].weight_before : 0;
  }

  void follow_paths_forward() {
    for (const Point point : cone_) {
      Paths& paths = paths_[point];
      for (const Edge edge : entering_[point]) {
        paths.arrival = std::max(paths.arrival, tie_in(edge));
        paths.weight_before = std::max(paths.weight_before, weight_up_to(edge.from));
      }
      paths.weight_before += weight_into(point);
    }
  }

  void bound_paths(Point point, Time allowed, Time weight_after) {
    if (!is_in_cone_[point]) return;
    paths_[point].allowed = std::min(paths_[point].allowed, allowed);
    paths_[point].weight_after = std::max(paths_[point].weight_after, weight_after);
  }

  /// Gives each step that ends in the cone its share, and empties the cone.
  void follow_paths_backward() {
    for (; !cone_.empty(); cone_.pop_back()) {
      const Point point = cone_.back();
      const Paths& paths = paths_[point];
      for (const Edge edge : entering_[point])
        bound_paths(edge.from, paths.allowed - edge.length,
                    paths.weight_after + weight_into(point));
      is_in_cone_[point] = false;
      if (!rules_.ends_step(point)) continue;
      const StepId step = step_of(point);
      const Time more =
          share(step, paths.allowed - paths.arrival, paths.weight_before + paths.weight_after);
      rooms_[step].longest = std::min(rooms_[step].longest, rules_.duration(step) + more);
    }
  }

  /// Adds the anchor's waits, and cuts the rooms of its step and its cone to what the demands
  /// allow.
  void secure_demands(Point anchor, const std::vector<Wait>& demands) {
    anchor_ = anchor;
    const StepId step = step_of(anchor);
    for (const Wait& demand : demands) add_to_cone(demand.from);
    complete_cone();
    follow_paths_forward();
    for (const Wait& demand : demands) {
      const Time arrival = tie_in({demand.from, demand.gap});
      // The step can wait for the source and the whole gap before it even starts.
      if (arrival == 0 && !is_in_cone_[demand.from]) {
        rules_.waits.push_back({demand.from, anchor, demand.gap});
        continue;
      }
      rules_.demands.push_back(demand);
      const Time allowed = rules_.planned[demand.to] - rules_.planned[anchor];
      bound_paths(demand.from, allowed - demand.gap, weight_into(demand.to));
      if (demand.to == anchor) continue;
      const Time less = share(step, allowed - arrival, weight_up_to(demand.from) + weight(step));
      rooms_[step].shortest = std::max(rooms_[step].shortest, rules_.duration(step) - less);
    }
    follow_paths_backward();
    for (const auto& [from, gap] : std::exchange(anchor_waits_, {}))
      rules_.waits.push_back({from, anchor, gap, false});
    note_new_waits();
  }

  void secure_limits() {
    anchor_ = rules_.origin;
    for (const PointLimit& limit : rules_.limits) add_to_cone(limit.point);
    complete_cone();
    follow_paths_forward();
    for (const PointLimit& limit : rules_.limits) bound_paths(limit.point, limit.latest, 0);
    follow_paths_backward();
  }

  /// With no room for any step, the execution is the planned one.
  std::vector<Room> hold_to_planned_times() {
    for (Rivalry& rivalry : rules_.rivalries) {
      if (rivalry.is_open) close_rivalry(rivalry, rules_);
    }
    for (const StepId step : Ids<StepId>(rules_.steps())) {
      rules_.waits.push_back({rules_.origin, start_of(step), rules_.planned[start_of(step)]});
      rooms_[step] = {step, rules_.duration(step), rules_.duration(step)};
    }
    return std::move(rooms_);
  }

  StartRules& rules_;
  Time epsilon_;
  /// By point.
  std::vector<std::uint32_t> places_;
  std::vector<std::vector<Edge>> entering_;
  std::vector<Paths> paths_;
  std::vector<bool> is_in_cone_;
  /// By step.
  Lists<Rivalry*> rivalries_;
  std::vector<Room> rooms_;

  std::size_t noted_waits_ = 0;
  std::size_t edges_left_ = 0;
  Point anchor_;
  std::vector<Point> cone_;
  /// The gap for each point that the anchor has to wait for.
  std::map<Point, Time> anchor_waits_;
};

std::vector<Room> complete_rules(StartRules& rules, Time epsilon) {
  if (!rules.demands.empty()) plan_anchors_late(rules);
  order_points(rules);
  if (rules.demands.empty() && rules.limits.empty()) return {};
  return Cones(rules, std::max<Time>(epsilon, 1)).find_rooms();
}

bool has_only_waits(const Report& report) {
  const auto has_deadline = [](const ReportStep& step) { return step.deadline != never; };
  return report.timed_orderings.empty() && report.coincident.empty() &&
         std::ranges::none_of(report.steps, has_deadline) &&
         std::ranges::count(report.orderings, Endpoint::end, &Ordering::to) == 0;
}

}  // namespace

StartRules start_rules(const Report& report, Turns turns, std::size_t running) {
  StartRules rules = stated_rules(report, turns);
  const auto is_past_help = [&](const Wait& demand) { return step_of(demand.to) < running; };
  std::vector<Wait> past_help;
  std::ranges::copy_if(rules.demands, std::back_inserter(past_help), is_past_help);
  std::erase_if(rules.demands, is_past_help);
  complete_rules(rules, report.epsilon);
  rules.demands.insert(rules.demands.end(), past_help.begin(), past_help.end());
  return rules;
}

StartRules start_rules_for_any_durations(const Report& report) {
  StartRules rules = stated_rules(report, Turns::open);
  if (!rules.demands.empty()) {
    StartRules waiting = rules;
    for (const Wait& demand : std::exchange(waiting.demands, {}))
      waiting.waits.push_back({demand.from, start_of(step_of(demand.to)), demand.gap});
    if (postpone(waiting)) rules = std::move(waiting);
  }
  complete_rules(rules, report.epsilon);
  return rules;
}

Delay delay_of(const Report& report) {
  if (has_only_waits(report)) return {};
  StartRules rules = stated_rules(report, Turns::open);
  return {complete_rules(rules, report.epsilon)};
}

void pin_durations(const std::vector<StepId>& steps, Report& report) {
  LOOSEN_ASSERT(report.delay.has_value());
  std::vector<Room>& rooms = report.delay->rooms;
  std::erase_if(rooms, [&](const Room& room) { return contains_sorted(steps, room.step); });
  for (const StepId step : steps)
    rooms.push_back({step, report.steps[step].duration, report.steps[step].duration, true});
  stable_sort_by(rooms, [](const Room& room) { return room.step; });
}

}  // namespace loosen
