#include "core/start_rules.h"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/depth_first_search.hpp>

#include "core/implied_orderings.h"
#include "core/report_parts.h"
#include "loosen/invariant.h"

namespace loosen {
namespace {

Wait wait_for(const Ordering& ordering) {
  return {point_at(ordering.before, ordering.from), point_at(ordering.after, ordering.to),
          ordering.gap};
}

/// A step that the exclusion lists twice overlaps none of the others.
std::vector<Accessor> rivals_of(const Exclusion& exclusion) {
  std::vector<Accessor> listed;
  for (const StepId step : exclusion.exclusive) listed.push_back({step, Mode::exclusive});
  for (std::size_t side = 0; side < exclusion.sides.size(); ++side) {
    for (const StepId step : exclusion.sides[side])
      listed.push_back({step, static_cast<Mode>(side + 1)});
  }
  stable_sort_by(listed, [](Accessor rival) { return rival.step; });
  std::vector<Accessor> rivals;
  for (const Accessor rival : listed) {
    if (rivals.empty() || rivals.back().step != rival.step) rivals.push_back(rival);
    if (rivals.back().mode != rival.mode) rivals.back().mode = Mode::exclusive;
  }
  return rivals;
}

class RuleReader {
 public:
  explicit RuleReader(const Report& report) : report_(report) {
    for (const ReportStep& step : report.steps) {
      if (step.start < 0 || step.duration < 0) fail("a step has a negative time");
      rules_.planned.push_back(step.start);
      rules_.planned.push_back(step.start + step.duration);
    }
    rules_.origin = add_point(0);
  }

  StartRules read(Turns turns) {
    add_windows();
    const bool has_implied = report_.implied_orderings.has_value();
    for (const Ordering& ordering : report_.orderings) {
      Wait wait = wait_for(ordering);
      wait.is_needed = !has_implied || !is_only_for_rule(ordering);
      add(wait);
    }
    // A temporal result that is read back does not know whether it orders the user's rules. And
    // where a step is ruled out, its rivals on either side may no longer be ordered.
    const bool is_definite = !report_.temporal && !has_implied &&
                             !report_.has_unordered_conflicts && report_.non_concurrent.empty();
    if (is_definite) return std::move(rules_);

    for (const Exclusion& conflict : report_.conflicts) add_rivalry(conflict);
    // A block holds others up for as long as it likes, which no margin can allow for.
    const bool is_pressed = report_.temporal || !rules_.limits.empty() || !rules_.demands.empty();
    if (turns == Turns::as_planned || (!report_.blocks.empty() && is_pressed)) {
      for (Rivalry& rivalry : rules_.rivalries) close_rivalry(rivalry, rules_);
    } else if (!report_.blocks.empty()) {
      add_openings();
    }
    return std::move(rules_);
  }

 private:
  [[noreturn]] static void fail(const std::string& cause) {
    throw InvalidPlan("the result's own schedule is not valid: " + cause);
  }

  [[nodiscard]] std::string name(StepId step) const { return step_name(report_, step); }

  Point add_point(Time planned) {
    rules_.planned.push_back(planned);
    return Point(rules_.planned.size() - 1);
  }

  void add(const Wait& wait) {
    if (wait.gap < 0) fail("an ordering has a negative gap");
    if (rules_.planned[wait.from] + wait.gap > rules_.planned[wait.to])
      fail(name(step_of(wait.to)) + " comes too early");
    (rules_.ends_step(wait.to) ? rules_.demands : rules_.waits).push_back(wait);
  }

  void add(const PointLimit& limit) {
    if (rules_.planned[limit.point] > limit.latest)
      fail(name(step_of(limit.point)) + " comes too late");
    rules_.limits.push_back(limit);
  }

  void add_windows() {
    for (const StepId id : Ids<StepId>(report_.steps.size())) {
      const ReportStep& step = report_.steps[id];
      if (step.release > 0) add(Wait{rules_.origin, start_of(id), step.release});
      if (step.deadline != never) add(PointLimit{end_of(id), step.deadline});
    }
    for (const TimedOrdering& timed : report_.timed_orderings) {
      const Point point = point_at(timed.step, timed.point);
      if (timed.after) {
        add(Wait{rules_.origin, point, timed.time + timed.gap});
      } else {
        add(PointLimit{point, timed.time - timed.gap, true});
      }
    }
  }

  /// A turn is a stretch of rivals that may overlap. Each junction also waits for the one before,
  /// since the turn between them may be ruled out.
  void add_rivalry(const Exclusion& conflict) {
    Rivalry rivalry{rivals_of(conflict), conflict.is_of_domain()};
    std::vector<Accessor>& rivals = rivalry.rivals;
    stable_sort_by(rivals, [&](Accessor rival) { return report_.steps[rival.step].start; });
    // A block that is left unfinished does not put back what it took.
    const bool is_needed = conflict.is_of_domain() && !report_.blocks.empty();
    std::optional<Point> junction;
    std::size_t turn_begins = 0;
    for (std::size_t place = 1; place < rivals.size(); ++place) {
      const StepId step = rivals[place].step;
      if (clash(rivals[place - 1].mode, rivals[place].mode)) {
        const Point next = add_point(report_.steps[step].start);
        if (junction) rivalry.turns.push_back({*junction, next, 0, is_needed});
        for (; turn_begins < place; ++turn_begins) {
          const StepId earlier = rivals[turn_begins].step;
          const Time distance = rules_.planned[next] - rules_.planned[end_of(earlier)];
          if (distance < 0 || report_.steps[earlier].start == rules_.planned[next])
            fail(name(earlier) + " and " + name(step) + " overlap");
          const Time gap = std::min(distance, rival_gap(report_, earlier));
          rivalry.turns.push_back({end_of(earlier), next, gap, is_needed});
        }
        junction = next;
      }
      if (junction) rivalry.turns.push_back({*junction, start_of(step), 0, is_needed});
    }
    if (junction) rules_.rivalries.push_back(std::move(rivalry));
  }

  /// A block opens only once nothing outside it can hold any of its steps up.
  void add_openings() {
    const std::size_t steps = report_.steps.size();
    const BlockTree& tree = rules_.blocks.emplace(first_ids<StepId>(steps), report_.blocks);
    for (const Block& block : report_.blocks) {
      Time start = block.empty() ? 0 : never;
      Time release = start;
      for (const StepId step : block) {
        start = std::min(start, report_.steps[step].start);
        release = std::min(release, report_.steps[step].release);
      }
      rules_.openings.push_back(add_point(start));
      if (release > 0) rules_.waits.push_back({rules_.origin, rules_.openings.back(), release});
    }
    for (BlockTree::Node node = 0; node < tree.root(); ++node) {
      if (tree.parent(node) != tree.root())
        rules_.waits.push_back({rules_.beginning_of(tree.parent(node)), rules_.beginning_of(node)});
    }
    for (const Ordering& ordering : report_.orderings) {
      BlockTree::Node entered = ordering.after;
      while (!tree.holds(tree.parent(entered), ordering.before)) entered = tree.parent(entered);
      if (tree.is_step(entered)) continue;
      const Wait wait{end_of(ordering.before), rules_.beginning_of(entered), ordering.gap};
      if (rules_.planned[wait.from] + wait.gap > rules_.planned[wait.to])
        fail("the block of " + name(ordering.after) + " comes too early");
      rules_.waits.push_back(wait);
    }
  }

  const Report& report_;
  StartRules rules_;
};

struct FinishRecorder : boost::default_dfs_visitor {
  std::vector<Point>* finished;

  template <class Graph>
  void finish_vertex(std::size_t point, const Graph& /*graph*/) const {
    finished->emplace_back(point);
  }
};

/// A topological order, but for one edge or more of each cycle. No edge but its own duration leads
/// to an end, and the search meets a start before its end, so an end always follows its start.
std::vector<Point> reverse_postorder(const StartRules& rules) {
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (const StepId step : Ids<StepId>(rules.steps()))
    edges.emplace_back(start_of(step), end_of(step));
  for (const Wait& wait : rules.waits) edges.emplace_back(wait.from, wait.to);
  for (const Rivalry& rivalry : rules.rivalries) {
    for (const Wait& turn : rivalry.turns) edges.emplace_back(turn.from, turn.to);
  }
  const boost::compressed_sparse_row_graph<> graph(
      boost::edges_are_unsorted_multi_pass, edges.begin(), edges.end(), rules.planned.size());
  std::vector<Point> points;
  std::vector<boost::default_color_type> colours(rules.planned.size());
  boost::depth_first_search(graph, FinishRecorder{{}, &points}, colours.data());
  std::reverse(points.begin(), points.end());
  return points;
}

}  // namespace

Time rival_gap(const Report& report, StepId step) {
  if (report.temporal) return report.epsilon;
  return std::max<Time>(0, report.epsilon - report.steps[step].duration);
}

StartRules stated_rules(const Report& report, Turns turns) {
  return RuleReader(report).read(turns);
}

void order_points(StartRules& rules) {
  rules.order = reverse_postorder(rules);
  stable_sort_by(rules.order,
                 [&](Point point) { return point == rules.origin ? -1 : rules.planned[point]; });
  const std::vector<std::uint32_t> places = positions_in(rules.order);
  std::erase_if(rules.waits, [&](const Wait& wait) {
    if (places[wait.from] < places[wait.to]) return false;
    if (!rules.starts_step(wait.to)) throw InvalidPlan("the result's orderings form a cycle");
    if (wait.from != wait.to) rules.demands.push_back(wait);
    return true;
  });
}

/// Bellman and Ford's passes. One follows a path as far as it leads forward, so it takes one more
/// for each edge that does not; a demand moves the start of its step, and counts as one.
bool postpone(StartRules& rules) {
  std::vector<Wait> edges = rules.waits;
  edges.insert(edges.end(), rules.demands.begin(), rules.demands.end());
  for (const Rivalry& rivalry : rules.rivalries)
    edges.insert(edges.end(), rivalry.turns.begin(), rivalry.turns.end());
  const std::vector<std::uint32_t> places = positions_in(reverse_postorder(rules));
  stable_sort_by(edges, [&](const Wait& edge) { return places[edge.from]; });
  const auto backward_edges = std::ranges::count_if(edges, [&](const Wait& edge) {
    return rules.ends_step(edge.to) || places[edge.to] <= places[edge.from];
  });

  std::vector<Time>& planned = rules.planned;
  const auto is_met = [&](const PointLimit& limit) { return planned[limit.point] <= limit.latest; };
  for (std::ptrdiff_t pass = 0; pass <= backward_edges + 1; ++pass) {
    bool has_moved = false;
    for (const Wait& edge : edges) {
      const Time shift = planned[edge.from] + edge.gap - planned[edge.to];
      if (shift <= 0) continue;
      if (planned[edge.to] + shift >= never) return false;
      has_moved = true;
      if (rules.is_of_step(edge.to)) {
        planned[start_of(step_of(edge.to))] += shift;
        planned[end_of(step_of(edge.to))] += shift;
      } else {
        planned[edge.to] += shift;
      }
    }
    if (!has_moved) return std::ranges::all_of(rules.limits, is_met);
  }
  return false;
}

void add_implied_waits(const Report& report, StartRules& rules) {
  if (!report.implied_orderings) return;
  const std::vector<std::uint32_t> places = positions_in(rules.order);
  for (const Ordering& ordering : *report.implied_orderings) {
    const Wait wait = wait_for(ordering);
    if (rules.planned[wait.from] + wait.gap > rules.planned[wait.to])
      throw InvalidPlan("the result's orderings do not imply its implied orderings");
    const bool can_wait = !rules.ends_step(wait.to) && places[wait.from] < places[wait.to];
    (can_wait ? rules.waits : rules.demands).push_back(wait);
  }
}

void close_rivalry(Rivalry& rivalry, StartRules& rules) {
  LOOSEN_ASSERT(rivalry.is_open);
  rivalry.is_open = false;
  rules.waits.insert(rules.waits.end(), rivalry.turns.begin(), rivalry.turns.end());
}

}  // namespace loosen
