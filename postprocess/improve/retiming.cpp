#include "postprocess/improve/retiming.h"

#include "postprocess/improve/plan_evaluator.h"
#include "postprocess/improve/tuning.h"

namespace loosen::improving {
namespace {

/// Gives each step with a choice an operator of its own, with the duration that it has in this run.
Sequence with_own_operators(Sequence& plan, Table& table) {
  Simulator simulator(table);
  State state = simulator.initial();
  Sequence own;
  for (OperatorId& op : plan) {
    simulator.apply(op, state);
    if (!table[op].durations) continue;
    Operator copy = table[op];
    copy.duration = simulator.outcome().duration;
    op = own.emplace_back(table.operators.size());
    table.operators.push_back(std::move(copy));
  }
  return own;
}

}  // namespace

std::optional<Sequence> retimed(Sequence plan, Table& table, const Criteria& criteria) {
  const Sequence own = with_own_operators(plan, table);
  if (own.empty()) return std::nullopt;
  Simulator simulator(table);
  PlanEvaluator evaluator(criteria, simulator, plan);
  std::optional<Value> best = evaluator.value_of(plan);
  if (!best) return std::nullopt;

  std::size_t gains = 0;
  const auto gains_by = [&](Operator& op, Time change) {
    if (simulator.work > tuning::improve::most_retiming_work) return false;
    const Time old = op.duration;
    // Plans are printed with three decimals.
    const Time wanted = (old + change) / default_epsilon * default_epsilon;
    op.duration = std::clamp(wanted, op.durations->earliest, op.durations->latest);
    const std::optional<Value> value = op.duration == old ? std::nullopt : evaluator.value_of(plan);
    if (!value || !value->is_better_than(*best)) {
      op.duration = old;
      return false;
    }
    best = value;
    ++gains;
    return true;
  };
  // Two short steps may stand in for one of a duration that the table lacked.
  const auto merge = [&](OperatorId kept, OperatorId dropped) {
    Operator& op = table.operators[kept];
    ++simulator.work;
    if (kept == dropped || op.call != table[dropped].call) return;
    Sequence shorter = plan;
    if (std::erase(shorter, dropped) == 0) return;
    const Time old = std::exchange(
        op.duration, std::min(op.duration + table[dropped].duration, op.durations->latest));
    const std::optional<Value> value = evaluator.value_of(shorter);
    if (!value || !value->is_better_than(*best)) {
      op.duration = old;
      return;
    }
    best = value;
    plan = std::move(shorter);
    ++gains;
  };
  for (std::size_t before = SIZE_MAX; std::exchange(before, gains) != gains;) {
    for (const OperatorId id : own) {
      Operator& op = table.operators[id];
      for (const OperatorId other : own) {
        if (simulator.work < tuning::improve::most_retiming_work) merge(id, other);
      }
      for (Time change = op.duration; change >= default_epsilon; change /= 2) {
        if (!gains_by(op, -change)) gains_by(op, change);
      }
      while (gains_by(op, -default_epsilon)) continue;
    }
  }
  return gains > 0 ? std::optional(std::move(plan)) : std::nullopt;
}

}  // namespace loosen::improving
