#include "loosen/postprocess/temporal/order_formula.h"

#include "loosen/core/concurrency.h"

namespace loosen::temporal {
namespace {

using search::Lit;
using search::Sat;

std::uint64_t pair_key(StepId one, StepId other) {
  return static_cast<std::uint64_t>(one) << 32U | other;
}

}  // namespace

OrderFormula::OrderFormula(const Windows& windows, Gaps gaps, Time makespan, const Trace& guide,
                           const search::Bounds& bounds)
    : windows_(windows),
      relaxation_(windows.relaxation),
      problem_(relaxation_.problem),
      gaps_(gaps),
      makespan_(makespan),
      sat_(bounds),
      paths_(windows, makespan - 1),
      guide_(problem_.plan.points()) {
  for (std::size_t place = 0; place < guide.size(); ++place) guide_[guide[place].point] = place;
  add_fixed_edges();
  add_disjunctions();
  for (const Literal literal : relaxation_.task().literals()) {
    const std::optional<Atom> atom = relaxation_.original(atom_of(literal));
    if (!atom || !problem_.is_resource[*atom]) add_literal(literal);
  }
}

/// The latest end without gaps that is worth having.
Time OrderFormula::bare_limit() const {
  return (makespan_ - 1) / windows_.quantum() * windows_.quantum();
}

void OrderFormula::lower_makespan(Time makespan) {
  if (makespan == makespan_) return;
  makespan_ = makespan;
  if (!paths_.set_limit(makespan - 1)) sat_.add({Sat::no});
  if (grid_) grid_->set_limit(bare_limit());
}

Time OrderFormula::linker_gap(Point before, Point after) const {
  const TemporalPlan& plan = problem_.plan;
  const Step& first = problem_.rules.certain[before];
  const Step& second = problem_.rules.certain[after];
  Time gap = 0;
  const auto widen_for = [&](const std::vector<Literal>& effects, Point protector) {
    for_each_shared(effects, plan.steps[step_of(protector)].protects,
                    [&](Literal) { gap = gaps_.invariant; });
  };
  if (!plan.is_timed(after) && is_start(after)) widen_for(first.produces, after);
  if (!plan.is_timed(before) && !is_start(before)) widen_for(second.threatens, before);
  const bool are_timed = plan.is_timed(before) && plan.is_timed(after);
  return !are_timed && accesses_clash(first.accesses, second.accesses) ? gaps_.conflict : gap;
}

Edge OrderFormula::edge_between(Node before, Node after, Lit condition) const {
  const Anchor from = relaxation_.anchor(before);
  const Anchor to = relaxation_.anchor(after);
  Time ticks = from.offset + relaxation_.gap(before, after) - to.offset;
  if (gaps_.conflict > 0) ticks = std::max(ticks, linker_gap(from.point, to.point));
  return {.from = from.point, .to = to.point, .ticks = ticks, .condition = condition};
}

bool OrderFormula::can_hold(const Edge& edge) const {
  return windows_.earliest(edge.from) <= windows_.latest(edge.to, bare_limit());
}

void OrderFormula::add_edge(const Edge& edge) {
  if (edge.condition == Sat::no) return;
  edges_.push_back(edge);
  if (grid_) grid_->add(edge);
}

void OrderFormula::add_fixed_edges() {
  for (const StepId step : problem_.task.step_ids()) {
    const Time duration = problem_.least_durations[step];
    add_edge({start_of(step), end_of(step), duration});
    if (problem_.has_fixed_duration[step]) add_edge({end_of(step), start_of(step), -duration});
  }
  for (const Node node : relaxation_.task().step_ids()) {
    for (const Node before : relaxation_.predecessors(node)) {
      const Edge edge = edge_between(before, node, Sat::yes);
      const bool is_within_step =
          !problem_.plan.is_timed(edge.from) && step_of(edge.from) == step_of(edge.to);
      if (!is_within_step) add_edge(edge);
    }
  }
  const auto fits = [&](const Edge& edge) { return !paths_.add(edge); };
  const bool all_fit = paths_.set_limit(makespan_ - 1) && std::ranges::all_of(edges_, fits);
  if (!all_fit) sat_.add({Sat::no});
  paths_.fix();
}

/// A literal that puts `one` before `other` if true, and `other_first` before `one_second` if
/// false. The solver tries false first, so the variable's sign follows the guide.
Lit OrderFormula::either(Node one, Node other, Node other_first, Node one_second) {
  Edge forward = edge_between(one, other, Sat::yes);
  Edge backward = edge_between(other_first, one_second, Sat::no);
  if (!can_hold(forward)) {
    forward.condition = Sat::no;
  } else if (can_hold(backward)) {
    forward.condition = guide_[forward.from] < guide_[forward.to] ? -sat_.fresh() : sat_.fresh();
  }
  backward.condition = -forward.condition;
  add_edge(forward);
  add_edge(backward);
  return forward.condition;
}

Lit OrderFormula::precedes(Node one, Node other) {
  if (relaxation_.structure().later[one][other]) return Sat::yes;
  if (relaxation_.structure().later[other][one]) return Sat::no;
  const Point first = relaxation_.anchor(one).point;
  const Point second = relaxation_.anchor(other).point;
  const bool are_of_steps = !problem_.plan.is_timed(first) && !problem_.plan.is_timed(second);
  if (are_of_steps && relaxation_.disjoint()[step_of(first)][step_of(second)])
    return ends_before(step_of(first), step_of(second));
  // Only an analysis that was cut short leaves these open.
  if (are_of_steps ? step_of(first) == step_of(second)
                   : problem_.plan.is_timed(first) == problem_.plan.is_timed(second))
    return one < other ? Sat::yes : Sat::no;
  if (other < one) return -precedes(other, one);
  Lit& lit = node_orders_[pair_key(one, other)];
  if (lit == 0) lit = either(one, other, other, one);
  return lit;
}

/// Of steps that may overlap, the literal says nothing if it is false.
Lit OrderFormula::ends_before(StepId one, StepId other) {
  const Node end = relaxation_.node_of(end_of(one));
  const Node start = relaxation_.node_of(start_of(other));
  if (relaxation_.structure().later[end][start]) return Sat::yes;
  const bool are_disjoint = relaxation_.disjoint()[one][other];
  const Node other_end = relaxation_.node_of(end_of(other));
  const Node own_start = relaxation_.node_of(start_of(one));
  if (relaxation_.structure()
          .later[are_disjoint ? other_end : start][are_disjoint ? own_start : end])
    return Sat::no;
  if (are_disjoint && other < one) return -ends_before(other, one);
  Lit& lit = step_orders_[pair_key(one, other)];
  if (lit != 0) return lit;
  if (are_disjoint) return lit = either(end, start, other_end, own_start);
  lit = can_hold(edge_between(end, start, Sat::yes)) ? sat_.fresh() : Sat::no;
  add_edge(edge_between(end, start, lit));
  return lit;
}

/// `depletions` gathers, for each supporter, its links to consumers that destroy the literal.
void OrderFormula::add_support(Literal literal, std::optional<Node> consumer,
                               std::map<std::optional<Node>, std::vector<Lit>>& depletions) {
  const analysis::Structure& structure = relaxation_.structure();
  const analysis::Supporters possible = structure.supporters(literal, consumer);
  std::vector<std::optional<Node>> supporters(possible.producers.begin(), possible.producers.end());
  if (possible.initial_state) supporters.emplace_back();
  const bool depletes =
      consumer && contains_sorted(relaxation_.task().steps[*consumer].threatens, literal);

  std::vector<Lit> links;
  for (const std::optional<Node> supporter : supporters) {
    const Lit is_in_time = supporter && consumer ? precedes(*supporter, *consumer) : Sat::yes;
    if (is_in_time == Sat::no) continue;
    const Lit link = links.emplace_back(supporters.size() == 1 ? Sat::yes : sat_.fresh());
    sat_.add({-link, is_in_time});
    if (depletes) depletions[supporter].push_back(link);
    for (const Node threat : structure.roles[literal].threats) {
      const bool is_harmless = threat == consumer ||
                               (supporter && structure.later[threat][*supporter]) ||
                               (consumer && structure.later[*consumer][threat]);
      if (is_harmless) continue;
      const Lit demoted = supporter ? precedes(threat, *supporter) : Sat::no;
      const Lit promoted = consumer ? precedes(*consumer, threat) : Sat::no;
      sat_.add({-link, demoted, promoted});
    }
  }
  sat_.add(links);
}

void OrderFormula::add_literal(Literal literal) {
  std::map<std::optional<Node>, std::vector<Lit>> depletions;
  for (const Node consumer : relaxation_.structure().roles[literal].consumers) {
    if (sat_.exhausted()) return;
    add_support(literal, consumer, depletions);
  }
  if (contains_sorted(relaxation_.task().goal, literal))
    add_support(literal, std::nullopt, depletions);
  for (auto& [supporter, links] : depletions) sat_.at_most_one(std::move(links));
}

/// Orders the steps that a resource or a rule of the user's keeps apart.
void OrderFormula::add_disjunctions() {
  const auto order = [&](StepId one, StepId other) {
    if (one < other && relaxation_.disjoint()[one][other])
      static_cast<void>(ends_before(one, other));
  };
  for (const Cumulative& resource : problem_.resources) {
    for (const Demand one : resource.demands) {
      for (const Demand other : resource.demands) order(one.step, other.step);
    }
  }
  for (const StepId one : problem_.task.step_ids()) {
    if (problem_.task.steps[one].accesses.empty()) continue;
    for (const StepId other : problem_.task.step_ids()) order(one, other);
  }
}

void OrderFormula::add_grid() {
  namespace tuned = tuning::point_formula;
  const Time width = TimeGrid::width_for(windows_, bare_limit(), edges_, tuned::grid_clauses);
  if (width > std::ranges::max(problem_.least_durations)) return;
  grid_.emplace(sat_, windows_, bare_limit(), width);
  for (const Edge& edge : edges_) grid_->add(edge);
  for (const Cumulative& resource : problem_.resources) {
    if (resource.capacity > 1) grid_->add(resource, tuned::grid_clauses_a_resource);
  }
}

std::vector<Point> OrderFormula::points_by_time() const {
  std::vector<Point> points;
  for (const Event event : problem_.plan.trace) points.push_back(event.point);
  stable_sort_by(points, [&](Point point) {
    const bool goes_first =
        !problem_.plan.is_timed(point) && !is_start(point) && problem_.takes_time(step_of(point));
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
  for (const Edge& edge : edges_) {
    if (!sat_.is_true(edge.condition)) continue;
    if (std::optional<PathCheck::Clause> clause = paths_.add(edge))
      learned_.push_back(std::move(*clause));
    if (learned_.size() == tuning::point_formula::most_paths_a_model) return;
  }
}

/// Steps that overlap in pairs all run at one moment. So of any that together pass the capacity,
/// one ends before another starts.
void OrderFormula::check_resource(const Cumulative& resource, std::span<const Point> points) {
  std::vector<Level> amounts(problem_.task.size());
  for (const Demand demand : resource.demands) amounts[demand.step] = demand.amount;
  std::vector<StepId> running;
  Level load = 0;
  for (const Point point : points) {
    const StepId step = step_of(point);
    if (problem_.plan.is_timed(point) || amounts[step] == 0) continue;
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
        if (one != other) clause.push_back(ends_before(one, other));
      }
    }
  }
}

/// A level that is off stays so until a change that harms it goes after the point, or one that
/// helps goes before.
void OrderFormula::check_counter(const Counter& counter, std::span<const Point> points) {
  std::vector<std::size_t> places(problem_.plan.points());
  for (std::size_t place = 0; place < points.size(); ++place) places[points[place]] = place;
  for (const Counter::Limit& limit : counter.limits) {
    if (limit.over_all) continue;
    const auto is_before = [&](Point point) { return places[point] < places[limit.point]; };
    Level level = counter.initial;
    for (const auto [point, amount] : counter.changes) level += is_before(point) ? amount : 0;
    if (level >= limit.least && level <= limit.most) continue;

    const Node reader = relaxation_.node_of(limit.point);
    PathCheck::Clause& clause = learned_.emplace_back();
    for (const auto [point, amount] : counter.changes) {
      const bool helps = (amount > 0) == (level < limit.least);
      if (point == limit.point || amount == 0 || helps == is_before(point)) continue;
      const Lit goes_before = precedes(relaxation_.node_of(point), reader);
      clause.push_back(helps ? goes_before : -goes_before);
    }
  }
}

OrderFormula::State OrderFormula::advance() {
  namespace tuned = tuning::point_formula;
  if (turns_++ == tuned::turns_without_grid && gaps_.conflict == 0) add_grid();
  for (std::size_t work = 0; work < tuned::checked_edges_a_turn;
       work += edges_.size() + tuned::edges_a_call) {
    if (sat_.is_too_large()) return State::too_large;
    const Sat::Answer answer = sat_.solve(tuned::conflicts_a_model);
    if (answer == Sat::Answer::unsatisfiable) return State::refuted;
    if (answer == Sat::Answer::unknown) break;

    learned_.clear();
    check_paths();
    if (learned_.empty()) {
      const std::vector<Point> points = points_by_time();
      for (const Cumulative& resource : problem_.resources) check_resource(resource, points);
      if (learned_.empty()) {
        for (const Counter& counter : problem_.rules.counters) check_counter(counter, points);
      }
      if (learned_.empty()) return State::model;
    }
    for (const PathCheck::Clause& clause : learned_) sat_.add(clause);
  }
  return State::open;
}

}  // namespace loosen::temporal
