#include "postprocess/fewest_orderings.h"

#include "core/block_tree.h"
#include "postprocess/analysis/subtask.h"
#include "postprocess/baselines.h"
#include "postprocess/orderings/search.h"
#include "postprocess/schedule.h"
#include "postprocess/search/tuning.h"

namespace loosen {
namespace {

Solution fewest(const ParallelPlan& plan, const std::optional<Order>& within,
                const SearchOptions& whole_options) {
  // Deadlines leave work to do after the search.
  const SearchOptions options =
      plan.task->is_constrained()
          ? whole_options.share(tuning::time_share::orderings_before_scheduling)
          : whole_options;
  const Task task = analysis::simplified(*plan.task);
  std::vector<Order> orders = baseline_orders(plan, within, options);
  const Order& start = orders.front();
  orderings::Best best(Objective::orderings, options);
  best.offer(static_cast<std::int64_t>(start.ordered_pairs()), 0, [&] { return start; });
  orderings::search_fewest(task, within, best);
  const auto scheduled = [&](const Order& order, const SearchOptions& limits) {
    Solution solution = feasible_schedule(plan.with(order), limits);
    solution.optimality = best.optimality();
    solution.optimality->proved = best.lower() == static_cast<std::int64_t>(order.ordered_pairs());
    return solution;
  };
  if (best.best().ordered_pairs() < start.ordered_pairs())
    orders.insert(orders.begin(), best.best());
  // An order with fewer pairs may have lost schedules that a later one keeps.
  for (const Order& order : std::span(orders).first(orders.size() - 1)) {
    try {
      return scheduled(order, whole_options.share(tuning::time_share::first_attempt));
    } catch (const NoSchedule&) {
      continue;
    }
  }
  return scheduled(orders.back(), whole_options);
}

}  // namespace

Solution deorder_orderings(const ParallelPlan& plan, const SearchOptions& options) {
  plan.check();
  if (plan.blocks.empty()) return fewest(plan, plan.order, options);
  // A bound for one linearisation of the blocks says nothing of the others.
  Solution solution = fewest(plan, Order::total(linearise(plan)), options);
  solution.optimality = Optimality{Objective::orderings};
  return solution;
}

Solution reorder_orderings(const ParallelPlan& plan, const SearchOptions& options) {
  plan.check();
  return fewest(plan, std::nullopt, options);
}

}  // namespace loosen
