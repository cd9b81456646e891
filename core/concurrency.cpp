#include "loosen/core/concurrency.h"

namespace loosen {
namespace {

/// Appends one atom's unordered clashes. A toucher's floor is a position below which all touchers precede it, so the
/// search backwards can stop there. False once `pairs` is longer than `limit`.
bool append_unordered(std::span<const Toucher> touchers, const Order& order, std::size_t limit,
                      std::vector<Arc>& pairs) {
  std::vector<std::size_t> floors(touchers.size());
  std::size_t run_start = 0;
  for (std::size_t later = 1; later < touchers.size(); ++later) {
    const StepId step = touchers[later].step;
    if (clash(touchers[later - 1].mode, touchers[later].mode)) run_start = later;
    floors[later] = run_start;
    for (std::size_t earlier = run_start, floor = 0; earlier-- > floor;) {
      const StepId other = touchers[earlier].step;
      if (order.before(other, step)) {
        floor = std::max(floor, floors[earlier]);
        continue;
      }
      floors[later] = earlier;
      if (clash(touchers[earlier].mode, touchers[later].mode)) {
        pairs.push_back({std::min(step, other), std::max(step, other)});
      }
    }
    if (pairs.size() > limit) return false;
  }
  return true;
}

}  // namespace

bool non_concurrent(const Task& task, StepId one, StepId other) {
  bool found = false;
  for_each_clash(task.steps[one].accesses, task.steps[other].accesses, [&](Atom) { found = true; });
  return found && one != other;
}

Order order_conflicts(const Task& task, std::span<const StepId> sequence) {
  const Lists<Toucher> touchers = touchers_by_atom(task, sequence);
  OrderBuilder builder(task.size());
  for (const Atom atom : Ids<Atom>(touchers.size())) {
    for_each_handover(touchers[atom], [&](const auto& run, const auto& next) { builder.add_all(run, next); });
  }
  return builder.build();
}

bool is_definite(const ParallelPlan& plan) {
  const Lists<Toucher> touchers = touchers_by_atom(*plan.task, plan.order.linearisation());
  bool definite = true;
  // In a chain of steps only the ends matter, which keeps two long runs from costing their product.
  const auto ends = [&](const std::vector<StepId>& run, bool last) {
    std::vector<StepId> kept;
    for (const StepId step : run) {
      const bool chained = !kept.empty() && plan.order.before(kept.back(), step);
      if (chained && last) kept.pop_back();
      if (!chained || last) kept.push_back(step);
    }
    return kept;
  };
  const auto check = [&](const std::vector<StepId>& run, const std::vector<StepId>& next) {
    for (const StepId one : run) {
      definite = definite && std::all_of(next.begin(), next.end(), [&](StepId s) { return plan.order.before(one, s); });
    }
  };
  for (std::size_t atom = 0; definite && atom < touchers.size(); ++atom) {
    for_each_handover(touchers[atom], [&](const std::vector<StepId>& run, const std::vector<StepId>& next) {
      run.size() == 1 || next.size() == 1 ? check(run, next) : check(ends(run, true), ends(next, false));
    });
  }
  return definite;
}

std::optional<std::vector<Arc>> unordered_conflicts(const ParallelPlan& plan, std::size_t limit) {
  std::vector<Arc> pairs;
  if (is_definite(plan)) return pairs;
  const Lists<Toucher> touchers = touchers_by_atom(*plan.task, plan.order.linearisation());
  for (const Atom atom : Ids<Atom>(touchers.size())) {
    // Atoms repeat each other's pairs, but one atom never repeats its own.
    if (!append_unordered(touchers[atom], plan.order, pairs.size() + limit, pairs)) return std::nullopt;
    if (pairs.size() / 2 <= limit) continue;
    sort_unique(pairs);
    if (pairs.size() > limit) return std::nullopt;
  }
  sort_unique(pairs);
  if (pairs.size() > limit) return std::nullopt;
  return pairs;
}

}  // namespace loosen
