#include "postprocess/methods.h"

#include "core/block_tree.h"
#include "core/execution.h"
#include "loosen/invariant.h"
#include "postprocess/blocks.h"
#include "postprocess/deorder_makespan.h"
#include "postprocess/fewest_orderings.h"
#include "postprocess/kk.h"
#include "postprocess/mld.h"
#include "postprocess/prf.h"
#include "postprocess/reorder_makespan.h"
#include "postprocess/schedule.h"
#include "postprocess/temporal/deorder.h"
#include "postprocess/temporal/fewest_orderings.h"
#include "postprocess/temporal/mld.h"
#include "postprocess/temporal/reorder.h"
#include "postprocess/vpc.h"

namespace loosen {
namespace {

template <ParallelPlan (*Deorder)(const ParallelPlan&)>
Solution then_schedule(const ParallelPlan& plan, const SearchOptions& options) {
  return feasible_schedule(Deorder(plan), options);
}

/// The input's sequence is a linearisation of every other deordering, which so is never scheduled
/// worse than PRF's. A block can turn a pair of it round, and then a schedule that is as good has
/// to be searched for.
Solution blocks_then_schedule(const ParallelPlan& plan, const SearchOptions& options) {
  Solution solution = feasible_schedule(deorder_blocks(plan), options);
  const Schedule as_by_prf =
      earliest_schedule(*plan.task, Order(plan.order.size(), {}), linearise(plan));
  return shortened(std::move(solution), makespan(*plan.task, as_by_prf));
}

/// In the order of `method_traits`.
std::vector<Method> with_algorithms() {
  std::vector<Method> table;
  for (const MethodTraits& traits : method_traits()) table.push_back({traits});
  const auto bind = [&](std::string_view name, decltype(Method::run) run,
                        decltype(Method::run_temporal) run_temporal = nullptr) {
    const auto method = std::ranges::find(table, name, &Method::name);
    LOOSEN_ASSERT(method != table.end());
    method->run = run;
    method->run_temporal = run_temporal;
  };
  bind("prf", then_schedule<deorder_prf>, deorder_temporal);
  bind("vpc", then_schedule<deorder_vpc>);
  bind("kk", then_schedule<deorder_kk>);
  bind("mld", then_schedule<deorder_mld>, deorder_temporal_mld);
  bind("blocks", blocks_then_schedule);
  bind("deorder-orderings", deorder_orderings, deorder_temporal_orderings);
  bind("deorder-makespan", deorder_makespan);
  bind("reorder", reorder_makespan, reorder_temporal);
  bind("reorder-orderings", reorder_orderings, reorder_temporal_orderings);
  bind("schedule", shortest_schedule);
  for (const Method& method : table)
    LOOSEN_ASSERT(method.changes_steps() == (method.run == nullptr));
  return table;
}

}  // namespace

std::span<const Method> methods() {
  return {all_methods().begin(), std::ranges::find_if(all_methods(), &Method::changes_steps)};
}

std::span<const Method> all_methods() {
  static const std::vector<Method> table = with_algorithms();
  return table;
}

const Method* find_method(std::string_view name) {
  const auto found = std::ranges::find(all_methods(), name, &Method::name);
  return found == all_methods().end() ? nullptr : &*found;
}

}  // namespace loosen
