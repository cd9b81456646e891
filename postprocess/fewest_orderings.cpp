#include "loosen/postprocess/fewest_orderings.h"

#include "loosen/core/block_tree.h"
#include "loosen/postprocess/analysis/subtask.h"
#include "loosen/postprocess/kk.h"
#include "loosen/postprocess/mld.h"
#include "loosen/postprocess/orderings/local_search.h"
#include "loosen/postprocess/orderings/prover.h"
#include "loosen/postprocess/schedule.h"

namespace loosen {
namespace {

/// A condition with one producer needs that ordering, whatever else happens.
std::int64_t quick_bound(const Task& task) {
  std::vector<std::size_t> producers(task.literal_count());
  std::vector<StepId> producer(task.literal_count());
  for (const StepId step : task.step_ids()) {
    for (const Literal literal : task.steps[step].produces) {
      ++producers[literal];
      producer[literal] = step;
    }
  }
  OrderBuilder builder(task.size());
  for (const StepId step : task.step_ids()) {
    for (const Literal literal : task.steps[step].consumes) {
      if (producers[literal] == 1 && !task.initial[literal]) builder.add(producer[literal], step);
    }
  }
  return static_cast<std::int64_t>(builder.build().ordered_pairs());
}

Solution fewest(const ParallelPlan& plan, const std::optional<Order>& within, const SearchOptions& whole_options) {
  // Deadlines leave work to do after the search.
  const SearchOptions options = plan.task->is_constrained() ? whole_options.share(0.7) : whole_options;
  const Task task = analysis::simplified(*plan.task);
  Order start = deorder_kk(plan).order;
  if (task.size() <= mld_max_steps) {
    constexpr std::size_t instant = 2000;
    start =
        minimal_order(task, start, start.linearisation(), [&] { return task.size() > instant && options.expired(); });
  }
  orderings::Best best(Objective::orderings, options);
  best.offer(static_cast<std::int64_t>(start.ordered_pairs()), 0, [&] { return start; });
  best.raise_lower(quick_bound(task));
  if (task.size() <= analysis::Structure::max_steps) {
    search::run_portfolio(
        best,
        [&](const search::Breathe& breathe) { orderings::prove(task, within, start.linearisation(), best, breathe); },
        [&](std::uint64_t seed) { return orderings::make_local_search(task, within, best, seed); });
  }
  Solution solution = feasible_schedule(plan.with(best.best()), whole_options);
  solution.optimality = best.optimality();
  return solution;
}

}  // namespace

Solution deorder_orderings(const ParallelPlan& plan, const SearchOptions& options) {
  return fewest(plan, plan.blocks.empty() ? plan.order : Order::total(linearise(plan)), options);
}

Solution reorder_orderings(const ParallelPlan& plan, const SearchOptions& options) {
  return fewest(plan, std::nullopt, options);
}

}  // namespace loosen
