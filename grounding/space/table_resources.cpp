#include "grounding/space/table_resources.h"

#include <cmath>
#include <set>

namespace loosen::grounding {
namespace {

using operators::Expression;

/// `slope` times one fluent, plus `offset`.
struct Line {
  std::optional<std::uint32_t> fluent;
  double slope = 0;
  double offset = 0;
};

/// Only for sums and differences that name one fluent once.
std::optional<Line> line_of(const operators::Table& table, operators::ExpressionId id) {
  const Expression& expression = table.expressions[id];
  if (expression.kind == Expression::Kind::constant) return Line{.offset = expression.value};
  if (expression.kind == Expression::Kind::fluent) return Line{expression.left, 1};
  if (expression.kind != Expression::Kind::add && expression.kind != Expression::Kind::subtract)
    return std::nullopt;
  const std::optional<Line> left = line_of(table, expression.left);
  const std::optional<Line> right = line_of(table, expression.right);
  if (!left || !right || (left->fluent && right->fluent)) return std::nullopt;
  const double sign = expression.kind == Expression::Kind::add ? 1 : -1;
  return Line{left->fluent ? left->fluent : right->fluent, left->slope + sign * right->slope,
              left->offset + sign * right->offset};
}

/// By fluent: what a stage adds to it. NaN unless that is a sure constant.
std::map<std::uint32_t, double> changes_in(const operators::Table& table,
                                           std::span<const operators::Stage> stages) {
  using Kind = operators::Update::Kind;
  std::map<std::uint32_t, double> changes;
  for (const operators::Stage& stage : stages) {
    for (const operators::Effect& effect : stage.effects) {
      for (const operators::Update& update : effect.updates) {
        const Expression& amount = table.expressions[update.value];
        const bool is_sure = effect.condition.is_trivial() && update.kind != Kind::assign &&
                             update.kind <= Kind::decrease &&
                             amount.kind == Expression::Kind::constant;
        const double sign = update.kind == Kind::increase ? 1 : -1;
        changes[update.fluent] += is_sure ? sign * amount.value : NAN;
      }
    }
  }
  return changes;
}

struct Candidate {
  bool is_borrowed = true;
  /// How often the table reads it, and the comparisons that do so in the start of a borrower.
  std::size_t reads = 0;
  std::set<operators::FormulaId> bounds;
  double capacity = HUGE_VAL;
  /// Each with what its start adds to the fluent.
  std::vector<std::pair<operators::Operator*, double>> borrowers;
};

void add_bounds(const operators::Table& table, const operators::Stage& start,
                const std::map<std::uint32_t, double>& changes,
                std::vector<Candidate>& candidates) {
  constexpr double strict_margin = 1e-6;
  for (const operators::FormulaId id : start.condition.formulas) {
    const operators::Formula& formula = table.formulas[id];
    if (formula.kind != operators::Formula::Kind::comparison) continue;
    const std::optional<Line> line = line_of(table, formula.subject);
    if (!line || !line->fluent || !changes.contains(*line->fluent)) continue;
    const double change = changes.at(*line->fluent);
    const double side = formula.if_positive ? 1 : -1;
    if (formula.if_positive == formula.if_negative || side * line->slope * change >= 0) continue;
    const double room = side * (line->slope * table.initial_values[*line->fluent] + line->offset);
    Candidate& candidate = candidates[*line->fluent];
    const double bound = room + std::abs(change) - (formula.if_zero ? 0 : strict_margin);
    candidate.capacity = std::min(candidate.capacity, bound);
    candidate.bounds.insert(id);
  }
}

bool is_resource(const Candidate& candidate) {
  const auto fits = [&](const auto& borrower) {
    const bool has_same_sign = borrower.second * candidate.borrowers.front().second > 0;
    return has_same_sign && std::abs(borrower.second) <= candidate.capacity;
  };
  return candidate.is_borrowed && candidate.reads == candidate.bounds.size() &&
         std::isfinite(candidate.capacity) && std::ranges::all_of(candidate.borrowers, fits);
}

}  // namespace

void find_resources(const TableFormulas& formulas, operators::Table& table) {
  if (!table.is_temporal || table.initial_values.empty()) return;
  std::vector<Candidate> candidates(table.initial_values.size());
  // No two formulas share an expression.
  for (const Expression& expression : table.expressions) {
    if (expression.kind == Expression::Kind::fluent) ++candidates[expression.left].reads;
  }
  for (operators::Operator& op : table.operators) {
    if (op.stages.empty()) continue;
    for (const auto& [fluent, sum] : changes_in(table, op.stages)) {
      if (sum != 0) candidates[fluent].is_borrowed = false;
    }
    const auto at_start = changes_in(table, std::span(op.stages).first(1));
    for (const auto& [fluent, change] : at_start) {
      if (change != 0) candidates[fluent].borrowers.emplace_back(&op, change);
    }
    add_bounds(table, op.stages.front(), at_start, candidates);
  }

  for (std::uint32_t fluent = 0; fluent < candidates.size(); ++fluent) {
    if (!is_resource(candidates[fluent])) continue;
    const auto resource = static_cast<std::uint32_t>(table.resources.size());
    table.resources.push_back({candidates[fluent].capacity, true});
    for (const auto& [op, change] : candidates[fluent].borrowers) {
      op->demands.push_back({resource, std::abs(change)});
      std::erase_if(op->touches, [&](operators::Touch touch) {
        return touch.atom == formulas.original_fluent(fluent);
      });
    }
  }
}

}  // namespace loosen::grounding
