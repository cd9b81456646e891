#include "postprocess/methods.h"

#include <array>

#include "core/block_tree.h"
#include "core/execution.h"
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

constexpr std::array method_table{
    Method{.name = "prf",
           .command = "deorder",
           .summary = "orders just the steps that must not overlap",
           .run = then_schedule<deorder_prf>,
           .run_temporal = deorder_temporal,
           .needs_sequence = true},
    Method{.name = "vpc",
           .command = "deorder",
           .summary = "keeps causal links from the latest supporters",
           .run = then_schedule<deorder_vpc>,
           .needs_sequence = true},
    Method{"kk",
           "deorder",
           {},
           "keeps causal links from the earliest supporters",
           then_schedule<deorder_kk>},
    Method{"mld",
           "deorder",
           {},
           "goes on from kk until no ordering can be removed",
           then_schedule<deorder_mld>,
           deorder_temporal_mld},
    Method{"blocks",
           "deorder",
           {},
           "groups steps into blocks that need no order among them",
           blocks_then_schedule},
    Method{"deorder-orderings", "deorder", Objective::orderings,
           "the fewest ordered pairs, only removing orderings", deorder_orderings,
           deorder_temporal_orderings},
    Method{"deorder-makespan", "deorder", Objective::makespan,
           "the shortest execution, only removing orderings", deorder_makespan},
    Method{"reorder", "reorder", Objective::makespan,
           "the shortest execution over all valid orders", reorder_makespan, reorder_temporal},
    Method{"reorder-orderings", "reorder", Objective::orderings,
           "the fewest ordered pairs over all valid orders", reorder_orderings,
           reorder_temporal_orderings},
    Method{"schedule", "schedule", Objective::makespan,
           "the shortest execution of the order as given", shortest_schedule},
};

constexpr std::array improving_table{
    Method{"improve", "improve", Objective::makespan, "a shorter execution, with other steps",
           reorder_makespan, reorder_temporal},
    Method{"improve-cost", "improve", Objective::cost, "a cheaper plan, with other steps",
           reorder_makespan, reorder_temporal},
    Method{"improve-orderings", "improve", Objective::orderings,
           "fewer ordered pairs, with other steps", reorder_orderings, reorder_temporal_orderings},
};

/// A search is chosen by its command and objective, and any other method by `deorder --method`.
constexpr bool can_be_chosen(const Method& method) {
  if (!method.minimizes) return method.command == "deorder";
  const auto is_alike = [&](const Method& other) {
    return other.command == method.command && other.minimizes == method.minimizes;
  };
  return std::ranges::count_if(method_table, is_alike) == 1;
}
static_assert(std::ranges::all_of(method_table, can_be_chosen));

}  // namespace

std::span<const Method> methods() {
  return method_table;
}

std::span<const Method> improving_methods() {
  return improving_table;
}

const Method* find_method(std::string_view name) {
  for (const std::span<const Method> table : {methods(), improving_methods()}) {
    const auto found = std::ranges::find(table, name, &Method::name);
    if (found != table.end()) return &*found;
  }
  return nullptr;
}

}  // namespace loosen
