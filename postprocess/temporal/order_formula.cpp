#include "postprocess/temporal/order_formula.h"

namespace loosen::temporal {

using search::Lit;
using search::Sat;

OrderFormula::OrderFormula(const Windows& windows, Gaps gaps, Time makespan, const Trace& guide,
                           const search::Bounds& bounds)
    : snap_task_(windows.snap_task),
      instance_(snap_task_.instance),
      makespan_(makespan),
      sat_(bounds),
      orders_(sat_, windows, gaps, makespan, guide),
      paths_(windows, makespan - 1) {
  // The edges so far are those that always hold.
  const auto fits = [&](const Edge& edge) { return !paths_.add(edge); };
  if (!paths_.set_limit(makespan - 1) || !std::ranges::all_of(orders_.edges(), fits))
    sat_.add({Sat::no});
  paths_.fix();
  add_disjunctions();
  for (const Literal literal : snap_task_.task().literals()) {
    const std::optional<Atom> atom = snap_task_.original(atom_of(literal));
    if (!atom || !instance_.is_resource[*atom]) add_literal(literal);
  }
}

void OrderFormula::lower_makespan(Time makespan) {
  if (makespan == makespan_) return;
  makespan_ = makespan;
  if (!paths_.set_limit(makespan - 1)) sat_.add({Sat::no});
  orders_.lower_makespan(makespan);
}

bool OrderFormula::is_too_large() const {
  return sat_.is_too_large() || orders_.edges().size() > tuning::point_formula::most_edges;
}

/// `depletions` gathers, for each supporter, its links to consumers that destroy the literal.
void OrderFormula::add_support(Literal literal, std::optional<Snap> consumer,
                               std::map<std::optional<Snap>, std::vector<Lit>>& depletions) {
  const analysis::Structure& structure = snap_task_.structure();
  const analysis::Supporters possible = structure.supporters(literal, consumer);
  std::vector<std::optional<Snap>> supporters(possible.producers.begin(), possible.producers.end());
  if (possible.initial_state) supporters.emplace_back();
  const bool depletes =
      consumer && contains_sorted(snap_task_.task().steps[*consumer].threatens, literal);

  std::vector<Lit> links;
  for (const std::optional<Snap> supporter : supporters) {
    const Lit is_in_time =
        supporter && consumer ? orders_.precedes(*supporter, *consumer) : Sat::yes;
    if (is_in_time == Sat::no) continue;
    const Lit link = links.emplace_back(supporters.size() == 1 ? Sat::yes : sat_.fresh());
    sat_.add({-link, is_in_time});
    if (depletes) depletions[supporter].push_back(link);
    for (const Snap threat : structure.roles[literal].threats) {
      const bool is_harmless = threat == consumer ||
                               (supporter && structure.later[threat][*supporter]) ||
                               (consumer && structure.later[*consumer][threat]);
      if (is_harmless) continue;
      const Lit demoted = supporter ? orders_.precedes(threat, *supporter) : Sat::no;
      const Lit promoted = consumer ? orders_.precedes(*consumer, threat) : Sat::no;
      sat_.add({-link, demoted, promoted});
    }
  }
  sat_.add(links);
}

void OrderFormula::add_literal(Literal literal) {
  std::map<std::optional<Snap>, std::vector<Lit>> depletions;
  for (const Snap consumer : snap_task_.structure().roles[literal].consumers) {
    if (sat_.exhausted() || is_too_large()) return;
    add_support(literal, consumer, depletions);
  }
  if (contains_sorted(snap_task_.task().goal, literal))
    add_support(literal, std::nullopt, depletions);
  for (auto& [supporter, links] : depletions) sat_.at_most_one(std::move(links));
}

/// Orders the steps that a resource or a rule of the user's keeps apart.
void OrderFormula::add_disjunctions() {
  const auto order = [&](StepId one, StepId other) {
    if (one < other && !is_too_large() && snap_task_.disjoint()[one][other])
      static_cast<void>(orders_.ends_before(one, other));
  };
  for (const Cumulative& resource : instance_.resources) {
    for (const Demand one : resource.demands) {
      for (const Demand other : resource.demands) order(one.step, other.step);
    }
  }
  for (const StepId one : instance_.task.step_ids()) {
    if (instance_.task.steps[one].accesses.empty()) continue;
    for (const StepId other : instance_.task.step_ids()) order(one, other);
  }
}

std::vector<Point> OrderFormula::points_by_time() const {
  std::vector<Point> points;
  for (const Event event : instance_.plan.trace) points.push_back(event.point);
  stable_sort_by(points, [&](Point point) {
    const bool goes_first =
        !instance_.plan.is_timed(point) && !is_start(point) && instance_.takes_time(step_of(point));
    return std::pair(paths_.time(point), !goes_first);
  });
  return points;
}

Trace OrderFormula::trace() const {
  Trace trace;
  for (const Point point : points_by_time()) {
    if (!trace.empty())
      trace.back().ends_happening = paths_.time(trace.back().point) != paths_.time(point);
    trace.push_back({point});
  }
  return trace;
}

void OrderFormula::check_paths() {
  paths_.clear();
  for (const Edge& edge : orders_.edges()) {
    if (!sat_.is_true(edge.condition)) continue;
    if (std::optional<PathCheck::Clause> clause = paths_.add(edge))
      learned_.push_back(std::move(*clause));
    if (learned_.size() == tuning::point_formula::most_paths_a_model) return;
  }
}

/// Steps that overlap in pairs all run at one moment. So of any that together pass the capacity,
/// one ends before another starts.
void OrderFormula::check_resource(const Cumulative& resource, std::span<const Point> points) {
  std::vector<Level> amounts(instance_.task.size());
  for (const Demand demand : resource.demands) amounts[demand.step] = demand.amount;
  std::vector<StepId> running;
  Level load = 0;
  for (const Point point : points) {
    const StepId step = step_of(point);
    if (instance_.plan.is_timed(point) || amounts[step] == 0) continue;
    if (!is_start(point)) {
      if (std::erase(running, step) > 0) load -= amounts[step];
      continue;
    }
    if (load + amounts[step] <= resource.capacity) {
      running.push_back(step);
      load += amounts[step];
      continue;
    }
    stable_sort_by(running, [&](StepId one) { return -amounts[one]; });
    std::vector<StepId> too_many{step};
    for (Level sum = amounts[step]; sum <= resource.capacity; sum += amounts[too_many.back()])
      too_many.push_back(running[too_many.size() - 1]);
    PathCheck::Clause& clause = learned_.emplace_back();
    for (const StepId one : too_many) {
      for (const StepId other : too_many) {
        if (one != other) clause.push_back(orders_.ends_before(one, other));
      }
    }
  }
}

/// A level that is off stays so until a change that harms it goes after the point, or one that
/// helps goes before.
void OrderFormula::check_counter(const Counter& counter, std::span<const Point> points) {
  if (instance_.is_resource[counter.fluent]) return;
  std::vector<std::size_t> places(instance_.plan.points());
  for (std::size_t place = 0; place < points.size(); ++place) places[points[place]] = place;
  for (const Counter::Limit& limit : counter.limits) {
    if (limit.over_all) continue;
    const auto is_before = [&](Point point) { return places[point] < places[limit.point]; };
    Level level = counter.initial;
    for (const auto [point, amount] : counter.changes) level += is_before(point) ? amount : 0;
    if (level >= limit.least && level <= limit.most) continue;

    const Snap reader = snap_task_.snap_of(limit.point);
    PathCheck::Clause& clause = learned_.emplace_back();
    for (const auto [point, amount] : counter.changes) {
      const bool helps = (amount > 0) == (level < limit.least);
      if (point == limit.point || amount == 0 || helps == is_before(point)) continue;
      const Lit goes_before = orders_.precedes(snap_task_.snap_of(point), reader);
      clause.push_back(helps ? goes_before : -goes_before);
    }
  }
}

OrderFormula::State OrderFormula::advance() {
  namespace tuned = tuning::point_formula;
  for (std::size_t work = 0; work < tuned::checked_edges_a_turn;
       work += orders_.edges().size() + tuned::edges_a_call) {
    if (is_too_large()) return State::too_large;
    const Sat::Answer answer = sat_.solve(tuned::conflicts_a_model);
    if (answer == Sat::Answer::unsatisfiable) return State::refuted;
    if (answer == Sat::Answer::unknown) break;

    learned_.clear();
    check_paths();
    if (learned_.empty()) {
      const std::vector<Point> points = points_by_time();
      for (const Cumulative& resource : instance_.resources) check_resource(resource, points);
      if (learned_.empty()) {
        for (const Counter& counter : instance_.rules.counters) check_counter(counter, points);
      }
      if (learned_.empty()) return State::model;
    }
    for (const PathCheck::Clause& clause : learned_) sat_.add(clause);
  }
  return State::open;
}

}  // namespace loosen::temporal
