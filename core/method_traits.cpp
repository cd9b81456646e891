#include "core/method_traits.h"

#include <algorithm>
#include <array>

namespace loosen {
namespace {

constexpr std::array traits_table{
    MethodTraits{.name = "prf",
                 .command = "deorder",
                 .is_default = true,
                 .summary = "orders just the steps that must not overlap",
                 .needs_sequence = true,
                 .orders_all_conflicts = true},
    MethodTraits{.name = "vpc",
                 .command = "deorder",
                 .summary = "keeps causal links from the latest supporters",
                 .needs_sequence = true},
    MethodTraits{.name = "kk",
                 .command = "deorder",
                 .summary = "keeps causal links from the earliest supporters"},
    MethodTraits{.name = "mld",
                 .command = "deorder",
                 .summary = "goes on from kk until no ordering can be removed",
                 .is_minimal = true},
    MethodTraits{.name = "blocks",
                 .command = "deorder",
                 .summary = "groups steps into blocks that need no order among them"},
    MethodTraits{.name = "deorder-orderings",
                 .command = "deorder",
                 .minimizes = Objective::orderings,
                 .summary = "the fewest ordered pairs, only removing orderings"},
    MethodTraits{.name = "deorder-makespan",
                 .command = "deorder",
                 .minimizes = Objective::makespan,
                 .summary = "the shortest execution, only removing orderings"},
    MethodTraits{.name = "reorder",
                 .command = "reorder",
                 .is_default = true,
                 .may = Freedom::reorder,
                 .minimizes = Objective::makespan,
                 .summary = "the shortest execution over all valid orders"},
    MethodTraits{.name = "reorder-orderings",
                 .command = "reorder",
                 .may = Freedom::reorder,
                 .minimizes = Objective::orderings,
                 .summary = "the fewest ordered pairs over all valid orders"},
    MethodTraits{.name = "schedule",
                 .command = "schedule",
                 .is_default = true,
                 .may = Freedom::schedule,
                 .minimizes = Objective::makespan,
                 .summary = "the shortest execution of the order as given"},
    MethodTraits{.name = "improve",
                 .command = "improve",
                 .is_default = true,
                 .may = Freedom::change_steps,
                 .minimizes = Objective::makespan,
                 .summary = "a shorter execution, with other steps",
                 .reordered_by = "reorder"},
    MethodTraits{.name = "improve-cost",
                 .command = "improve",
                 .may = Freedom::change_steps,
                 .minimizes = Objective::cost,
                 .summary = "a cheaper plan, with other steps",
                 .reordered_by = "reorder"},
    MethodTraits{.name = "improve-orderings",
                 .command = "improve",
                 .may = Freedom::change_steps,
                 .minimizes = Objective::orderings,
                 .summary = "fewer ordered pairs, with other steps",
                 .reordered_by = "reorder-orderings"},
};

/// Its command has one default, and no other search for the same objective.
constexpr bool can_be_chosen(const MethodTraits& method) {
  int defaults = 0;
  int alike = 0;
  for (const MethodTraits& other : traits_table) {
    if (other.command != method.command) continue;
    defaults += other.is_default ? 1 : 0;
    alike += other.minimizes == method.minimizes ? 1 : 0;
  }
  return defaults == 1 && (!method.minimizes || alike == 1);
}
static_assert(std::ranges::all_of(traits_table, can_be_chosen));
static_assert(std::ranges::is_sorted(traits_table, {}, &MethodTraits::changes_steps));

}  // namespace

std::span<const MethodTraits> method_traits() {
  return traits_table;
}

const MethodTraits* traits_of(std::string_view name) {
  const auto* found = std::ranges::find(traits_table, name, &MethodTraits::name);
  return found == traits_table.end() ? nullptr : found;
}

}  // namespace loosen
