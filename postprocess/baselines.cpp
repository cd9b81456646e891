#include "postprocess/baselines.h"

#include "core/block_tree.h"
#include "core/execution.h"
#include "postprocess/dppl.h"
#include "postprocess/kk.h"
#include "postprocess/makespan/lower_bounds.h"
#include "postprocess/mld.h"
#include "postprocess/prf.h"
#include "postprocess/search/tuning.h"
#include "postprocess/vpc.h"

namespace loosen {
namespace {

/// Nothing if the order is too large to hold, so that the method has no result either.
std::optional<Order> order_by(ParallelPlan (*deorder)(const ParallelPlan&),
                              const ParallelPlan& plan) try {
  return deorder(plan).order;
} catch (const LimitExceeded&) {
  return std::nullopt;
}

}  // namespace

std::vector<Order> baseline_orders(const ParallelPlan& plan, const std::optional<Order>& within,
                                   const SearchOptions& options) {
  std::vector<Order> orders;
  const auto add = [&](const std::optional<Order>& order) {
    if (!order || (within && !within->contains(*order))) return;
    const auto is_same = [&](const Order& other) { return other.arcs() == order->arcs(); };
    if (std::ranges::none_of(orders, is_same)) orders.push_back(*order);
  };
  const std::optional<Order> by_kk = order_by(deorder_kk, plan);
  add(by_kk);
  if (!options.is_interrupted()) add(order_by(deorder_vpc, plan));
  // PRF has all orderings of VPC, and without resources the list schedule of the input's sequence.
  if (!plan.task->resources.empty() && !options.is_interrupted()) add(order_by(deorder_prf, plan));
  if (by_kk) add(minimal_order_if_quick(*plan.task, *by_kk, options));
  if (orders.empty()) orders.push_back(within.value_or(Order::total(linearise(plan))));
  stable_sort_by(orders, [](const Order& order) { return order.ordered_pairs(); });
  return orders;
}

std::vector<StepId> shortest_baseline(const ParallelPlan& plan, const std::optional<Order>& within,
                                      const SearchOptions& options) {
  const Task& task = *plan.task;
  std::vector<StepId> best = linearise(plan);
  sequencing::Rating best_rating = sequencing::rating_of(task, best);
  if (best_rating == sequencing::Rating{0, sequencing::quick_bound(task, best)}) return best;

  const SearchOptions share = options.share(tuning::time_share::mld_before_makespan);
  for (const Order& order : baseline_orders(plan, within, share)) {
    // Its list schedule starts no step later; see makespan/sequencing.h.
    std::vector<StepId> sequence = by_start(schedule_dppl(plan.with(order)));
    const sequencing::Rating own = sequencing::rating_of(task, sequence);
    if (own >= best_rating) continue;
    best = std::move(sequence);
    best_rating = own;
  }
  return best;
}

}  // namespace loosen
