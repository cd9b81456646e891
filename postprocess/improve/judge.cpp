#include "postprocess/improve/judge.h"

#include "core/tolerances.h"
#include "postprocess/improve/tuning.h"

namespace loosen::improving {
namespace {

bool is_bound_in_time(const Operator& op) {
  return !op.windows.allows_any_time() || op.deadline != never || op.part != operators::Part::whole;
}

bool is_total_time(const operators::Expression& expression) {
  return expression.kind == operators::Expression::Kind::total_time;
}

bool differ(double one, double other) {
  return std::abs(one - other) > tolerance::cost_noise * std::abs(one);
}

}  // namespace

bool Value::is_better_than(const Value& other) const {
  if (differ(violation, other.violation)) return violation < other.violation;
  if (differ(objective, other.objective)) return objective < other.objective;
  return differ(cost, other.cost) ? cost < other.cost : steps < other.steps;
}

Judge::Judge(const Catalogue& catalogue, const Aim& aim, Machine& machine,
             const Sequence& reference)
    : catalogue_(catalogue),
      table_(catalogue.table()),
      aim_(aim),
      machine_(machine),
      timeline_(table_),
      pairs_(table_),
      needs_times_(aim.objective == Objective::makespan ||
                   std::ranges::any_of(table_.operators, is_bound_in_time) ||
                   (table_.metric && std::ranges::any_of(table_.expressions, is_total_time))),
      goal_times_(2 * table_.atoms.size()) {
  const std::optional<Run> found = run(reference);
  if (!found || found->price <= 0) return;
  const auto steps = static_cast<double>(reference.size());
  scale_ = mean_price_ = found->price / steps;
  if (std::isnormal(aim.most_metric)) metric_scale_ = std::abs(aim.most_metric) / steps;
  if (found->makespan > 0) width_ = std::max(1.0, found->price / found->makespan);
  if (aim.objective == Objective::orderings)
    scale_ = std::max(1.0, static_cast<double>(pairs_.of(reference, machine_)) / steps);
}

double Judge::price(Time duration, double cost) const {
  if (aim_.objective == Objective::makespan) return to_units(duration);
  return aim_.objective == Objective::cost ? std::max(cost, 0.0) : 1;
}

double Judge::excess_of(double metric) const {
  if (std::isnan(metric)) return scale_;
  const double excess = metric - aim_.most_metric;
  const bool is_rounding = excess <= tolerance::metric_rounding * std::abs(aim_.most_metric);
  return is_rounding ? 0 : excess / metric_scale_ * scale_;
}

std::optional<Judge::Run> Judge::run(const Sequence& plan) {
  timeline_.clear();
  std::optional<Run> found = run_once(plan);
  while (found && timeline_.starts_over()) found = run_once(plan);
  return found;
}

std::optional<Judge::Run> Judge::run_once(const Sequence& plan) {
  Run found;
  state_ = machine_.initial();
  if (table_.metric) machine_.reset_tallies();
  for (const Literal goal : table_.goal.literals) goal_times_[goal] = 0;
  for (const OperatorId id : plan) {
    if (!machine_.apply(id, state_)) return std::nullopt;
    const Outcome& outcome = machine_.outcome();
    found.cost += outcome.cost;
    found.price += price(outcome.duration, outcome.cost);
    if (table_.metric) machine_.tally(table_[id]);
    if (!needs_times_) continue;
    const bool is_whole = table_[id].part == operators::Part::whole;
    const Time end = timeline_.place(table_[id], outcome).time + (is_whole ? outcome.duration : 0);
    for (const Literal literal : table_[id].effects) goal_times_[literal] = end;
    for (const operators::Effect* effect : outcome.fired) {
      for (const Literal literal : effect->literals) goal_times_[literal] = end;
    }
    machine_.work += 3 + table_[id].touches.size() / 16;
  }
  if (!machine_.satisfies(state_, table_.goal)) return std::nullopt;
  found.makespan = to_units(timeline_.end().time);
  found.lateness = timeline_.lateness();
  if (table_.metric) found.metric = machine_.metric(state_, found.makespan);
  for (const Literal goal : table_.goal.literals)
    found.goal_time += std::pow(to_units(goal_times_[goal]), 2);
  const std::size_t goals = std::max<std::size_t>(table_.goal.literals.size(), 1);
  found.goal_time = std::sqrt(found.goal_time / static_cast<double>(goals));
  return found;
}

std::optional<Value> Judge::value_of(const Sequence& plan) {
  namespace tuned = tuning::improve;
  const std::optional<Run> found = run(plan);
  if (!found) return std::nullopt;
  Value value{.violation = found->lateness, .cost = found->cost, .steps = plan.size()};
  if (found->cost > aim_.most_cost && differ(found->cost, aim_.most_cost))
    value.violation += found->cost - aim_.most_cost;
  if (table_.metric) value.violation += excess_of(found->metric);
  if (aim_.objective == Objective::makespan) {
    value.objective = found->makespan;
    value.score = tuned::goal_time_weight * found->goal_time +
                  tuned::busy_time_weight * found->price / width_;
  } else if (aim_.objective == Objective::cost) {
    value.objective = found->cost;
  } else {
    value.objective = static_cast<double>(pairs_.of(plan, machine_));
  }
  value.score += value.objective + tuned::violation_weight * value.violation +
                 tuned::step_weight * mean_price_ * static_cast<double>(plan.size());
  return value;
}

}  // namespace loosen::improving
