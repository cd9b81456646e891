#include "core/concurrency.h"

namespace loosen {
namespace {

/// Appends one atom's unordered clashes. An accessor's floor is a position below which all
/// accessors precede it, so the search backwards can stop there. False once `pairs` is longer than
/// `limit`.
bool append_unordered(std::span<const Accessor> accessors, const Order& order, std::size_t limit,
                      std::vector<Arc>& pairs) {
  std::vector<std::size_t> floors(accessors.size());
  std::size_t run_start = 0;
  for (std::size_t later = 1; later < accessors.size(); ++later) {
    const StepId step = accessors[later].step;
    if (clash(accessors[later - 1].mode, accessors[later].mode)) run_start = later;
    floors[later] = run_start;
    for (std::size_t earlier = run_start, floor = 0; earlier-- > floor;) {
      const StepId other = accessors[earlier].step;
      if (order.before(other, step)) {
        floor = std::max(floor, floors[earlier]);
        continue;
      }
      floors[later] = earlier;
      if (clash(accessors[earlier].mode, accessors[later].mode)) {
        pairs.push_back({std::min(step, other), std::max(step, other)});
      }
    }
    if (pairs.size() > limit) return false;
  }
  return true;
}

/// Of steps that follow each other in the order, only the last or only the first.
std::vector<StepId> chain_ends(const Order& order, const std::vector<StepId>& steps,
                               bool keeps_last) {
  std::vector<StepId> ends;
  for (const StepId step : steps) {
    const bool continues_chain = !ends.empty() && order.before(ends.back(), step);
    if (!continues_chain) ends.push_back(step);
    if (continues_chain && keeps_last) ends.back() = step;
  }
  return ends;
}

bool all_before(const Order& order, const std::vector<StepId>& firsts,
                const std::vector<StepId>& seconds) {
  for (const StepId first : firsts) {
    for (const StepId second : seconds) {
      if (!order.before(first, second)) return false;
    }
  }
  return true;
}

OrderBuilder conflicts_in(const Task& task, std::span<const StepId> sequence) {
  const Lists<Accessor> accessors = accessors_by_atom(task, sequence);
  OrderBuilder builder(task.size());
  ConflictRuns<StepId> runs;
  for (const Atom atom : Ids<Atom>(accessors.size())) {
    for_each_handover(accessors[atom], runs,
                      [&](const auto& run, const auto& next) { builder.add_all(run, next); });
  }
  return builder;
}

}  // namespace

bool non_concurrent(const Task& task, StepId one, StepId other) {
  return one != other && accesses_clash(task.steps[one].accesses, task.steps[other].accesses);
}

Order order_conflicts(const Task& task, std::span<const StepId> sequence) {
  return conflicts_in(task, sequence).build();
}

std::optional<Order> order_conflicts(const Task& task, std::span<const StepId> sequence,
                                     std::size_t most_arcs) {
  return conflicts_in(task, sequence).build_within(most_arcs);
}

bool orders_all_conflicts(const Order& order, std::span<const Accessor> accessors,
                          ConflictRuns<StepId>& runs) {
  bool is_ordered = true;
  for_each_handover(accessors, runs,
                    [&](const std::vector<StepId>& run, const std::vector<StepId>& next) {
                      if (!is_ordered) return;
                      // In a chain of steps only the ends matter, which keeps two long runs from
                      // costing their product.
                      const bool are_long = run.size() > 1 && next.size() > 1;
                      is_ordered = are_long ? all_before(order, chain_ends(order, run, true),
                                                         chain_ends(order, next, false))
                                            : all_before(order, run, next);
                    });
  return is_ordered;
}

bool is_definite(const ParallelPlan& plan) {
  const Lists<Accessor> accessors = accessors_by_atom(*plan.task, plan.order.linearisation());
  ConflictRuns<StepId> runs;
  for (const Atom atom : Ids<Atom>(accessors.size())) {
    if (!orders_all_conflicts(plan.order, accessors[atom], runs)) return false;
  }
  return true;
}

std::optional<std::vector<Arc>> unordered_conflicts(const ParallelPlan& plan, std::size_t limit) {
  std::vector<Arc> pairs;
  if (is_definite(plan)) return pairs;
  const Lists<Accessor> accessors = accessors_by_atom(*plan.task, plan.order.linearisation());
  for (const Atom atom : Ids<Atom>(accessors.size())) {
    // Atoms repeat each other's pairs, but one atom never repeats its own.
    if (!append_unordered(accessors[atom], plan.order, pairs.size() + limit, pairs))
      return std::nullopt;
    if (pairs.size() / 2 <= limit) continue;
    sort_unique(pairs);
    if (pairs.size() > limit) return std::nullopt;
  }
  sort_unique(pairs);
  if (pairs.size() > limit) return std::nullopt;
  return pairs;
}

}  // namespace loosen
