#include "loosen/postprocess/methods.h"

#include <array>

#include "loosen/postprocess/deorder_makespan.h"
#include "loosen/postprocess/prf.h"
#include "loosen/postprocess/reorder_makespan.h"
#include "loosen/postprocess/schedule.h"

namespace loosen {
namespace {

template <ParallelPlan (*Deorder)(const ParallelPlan&)>
Solution then_schedule(const ParallelPlan& plan, const SearchOptions& options) {
  return feasible_schedule(Deorder(plan), options);
}

constexpr std::array table{
    Method{"prf", "deorder", {}, "orders just the steps that must not overlap", then_schedule<deorder_prf>},
    Method{"deorder-makespan", "deorder", Objective::makespan, "the shortest execution, only removing orderings",
           deorder_makespan},
    Method{"reorder", "reorder", Objective::makespan, "the shortest execution over all valid orders", reorder_makespan},
    Method{"schedule", "schedule", Objective::makespan, "the shortest execution of the order as given",
           shortest_schedule},
};

}  // namespace

std::span<const Method> methods() {
  return table;
}

const Method* find_method(std::string_view name) {
  const auto* found =
      std::find_if(table.begin(), table.end(), [&](const Method& method) { return method.name == name; });
  return found == table.end() ? nullptr : found;
}

}  // namespace loosen
