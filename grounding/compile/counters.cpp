#include "grounding/compile/counters.h"

#include "grounding/compile/witness.h"
#include "grounding/instantiate/arithmetic.h"

namespace loosen::grounding {
namespace {

constexpr Level level_unit = 1'000'000;
/// Up to here a double holds every level exactly.
constexpr double largest_level = 1e15;

/// The highest level that is not above the number.
std::optional<Level> level_below(const Number& number) {
  const double scaled = number.to_double() * level_unit;
  if (!(std::abs(scaled) < largest_level)) return std::nullopt;
  Level level = std::llround(scaled) + 1;
  while (std::is_gt(Number(level, level_unit).compare(number))) --level;
  return level;
}

std::optional<Level> exact_level(const Number& number) {
  const std::optional<Level> level = level_below(number);
  const bool is_exact = level && std::is_eq(Number(*level, level_unit).compare(number));
  return is_exact ? level : std::nullopt;
}

/// No sum of the changes can overflow, or pass for `unlimited`.
bool stays_in_range(const Counter& counter) {
  double reach = std::abs(static_cast<double>(counter.initial));
  for (const Counter::Change change : counter.changes)
    reach += std::abs(static_cast<double>(change.amount));
  return reach < static_cast<double>(unlimited) / 4;
}

}  // namespace

CounterFinder::CounterFinder(const GroundPlan& plan, std::span<const Point> points)
    : plan_(plan), model_(plan.model()) {
  for (const Point point : points) add_changes(plan.snap(point), point);
  for (auto& [fluent, counter] : counters_) {
    if (counter && !stays_in_range(*counter)) counter.reset();
  }
}

std::optional<CounterFinder::Linear> CounterFinder::combined(parser::Operation operation,
                                                             const Linear& left,
                                                             const Linear& right) {
  const bool adds = operation == parser::Operation::add || operation == parser::Operation::subtract;
  if (adds) {
    if (left.fluent && right.fluent && left.fluent != right.fluent) return std::nullopt;
    return Linear{combine(operation, left.constant, right.constant),
                  combine(operation, left.factor, right.factor),
                  left.fluent ? left.fluent : right.fluent};
  }
  if (!right.fluent) {
    return Linear{combine(operation, left.constant, right.constant),
                  combine(operation, left.factor, right.constant), left.fluent};
  }
  if (left.fluent || operation == parser::Operation::divide) return std::nullopt;
  return combined(operation, right, left);
}

std::optional<CounterFinder::Linear> CounterFinder::linear(Quantity quantity) const {
  const QuantityNode& node = model_.quantities[quantity];
  if (node.operation == parser::Operation::number) return Linear{node.number};
  if (node.operation == parser::Operation::fluent) {
    if (!plan_.writes(*node.fluent)) return Linear{model_.initial.values[node.first]};
    return Linear{.factor = Number(1, 1), .fluent = node.fluent};
  }
  const Tuple operands = model_.operands_of(node);
  if (operands.empty()) return std::nullopt;
  std::optional<Linear> total = linear(operands.front());
  for (const Quantity operand : operands.subspan(1)) {
    const std::optional<Linear> part = linear(operand);
    total = total && part ? combined(node.operation, *total, *part) : std::nullopt;
  }
  return total;
}

bool CounterFinder::is_constant(Quantity quantity) const {
  const std::optional<Linear> form = linear(quantity);
  return form && !form->fluent;
}

std::optional<Level> CounterFinder::amount_of(const GroundUpdate& update) const {
  const std::optional<Linear> form = linear(update.value);
  if (!is_additive(update.assignment) || !form || form->fluent) return std::nullopt;
  return exact_level(updated(Number(), update.assignment, form->constant));
}

void CounterFinder::add_changes(const Snap& snap, Point point) {
  for (const GroundEffect& effect : snap.effects) {
    for (const GroundUpdate& update : effect.updates) {
      const auto [entry, is_new] = counters_.try_emplace(update.fluent);
      std::optional<Counter>& counter = entry->second;
      if (is_new) {
        const Number& initial = model_.initial.values[model_.slots[update.fluent]];
        if (const std::optional<Level> level = exact_level(initial))
          counter = Counter{update.fluent, *level};
      }
      const std::optional<Level> amount = amount_of(update);
      if (!amount || effect.condition != true_node) counter.reset();
      if (!counter) continue;
      if (counter->changes.empty() || counter->changes.back().point != point)
        counter->changes.push_back({point});
      counter->changes.back().amount += *amount;
    }
  }
}

bool CounterFinder::add_limit(const FormulaNode& comparison, std::optional<Point> point,
                              bool over_all) {
  const std::optional<Linear> left = linear(comparison.first);
  const std::optional<Linear> right = linear(comparison.second);
  if (!left || !right) return false;
  const std::optional<Linear> difference = combined(parser::Operation::subtract, *left, *right);
  if (!difference) return false;
  // It holds in the input, and so always.
  if (!difference->fluent) return true;
  std::optional<Counter>& counter = counters_.at(*difference->fluent);
  const Number threshold = (Number() - difference->constant) / difference->factor;
  const std::optional<Level> below = level_below(threshold);
  if (!counter || !below) return false;

  const auto holds_if = [&](std::partial_ordering order) {
    return satisfies(order, comparison.comparator, comparison.positive);
  };
  const bool holds_above = holds_if(difference->factor.compare(Number()));
  const bool holds_below = holds_if(Number().compare(difference->factor));
  const bool holds_at = holds_if(std::partial_ordering::equivalent);
  // "Not equal" is no range.
  if (holds_above && holds_below) return false;
  if (!point) return true;

  std::vector<Counter::Limit>& limits = counter->limits;
  if (limits.empty() || limits.back().point != *point || limits.back().over_all != over_all)
    limits.push_back({*point, over_all});
  Counter::Limit& limit = limits.back();
  const bool is_a_level = exact_level(threshold).has_value();
  if (!holds_below) limit.least = std::max(limit.least, *below + (is_a_level && holds_at ? 0 : 1));
  if (!holds_above) limit.most = std::min(limit.most, *below - (is_a_level && !holds_at ? 1 : 0));
  return true;
}

bool CounterFinder::add_limits(Node condition, std::optional<Point> point, bool over_all) {
  const FormulaNode& formula = model_.nodes[condition];
  if (formula.kind == NodeKind::comparison) return add_limit(formula, point, over_all);
  if (formula.kind != NodeKind::all)
    return formula.kind == NodeKind::literal || fixed_value(plan_, condition).has_value();
  bool is_all = true;
  for (const Node child : model_.children_of(formula))
    is_all = add_limits(child, point, over_all) && is_all;
  return is_all;
}

bool CounterFinder::counts_all_updates(const Snap& snap) const {
  const auto is_counted = [&](const GroundUpdate& update) {
    return counters_.at(update.fluent).has_value();
  };
  return std::ranges::all_of(snap.effects, [&](const GroundEffect& effect) {
    return std::ranges::all_of(effect.updates, is_counted);
  });
}

std::vector<Counter> CounterFinder::take() {
  std::vector<Counter> counters;
  for (auto& [fluent, counter] : counters_) {
    if (counter) counters.push_back(std::move(*counter));
  }
  return counters;
}

}  // namespace loosen::grounding
