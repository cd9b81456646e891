#include "core/method_traits.h"

#include <algorithm>
#include <array>

namespace loosen {
namespace {

/// The search that has its command's name is that command's default.
constexpr MethodTraits search_row(std::string_view name, std::string_view command, Freedom may,
                                  Objective objective, std::string_view summary,
                                  std::string_view reordered_by = "") {
  return {name, command, name == command, may, objective, summary, reordered_by};
}

constexpr MethodTraits repair_row(std::string_view name, Objective objective,
                                  std::string_view summary) {
  MethodTraits row =
      search_row(name, "repair", Freedom::change_steps, objective, summary, "reorder");
  row.repairs = true;
  return row;
}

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
    search_row("deorder-orderings", "deorder", Freedom::deorder, Objective::orderings,
               "the fewest ordered pairs, only removing orderings"),
    search_row("deorder-makespan", "deorder", Freedom::deorder, Objective::makespan,
               "the shortest execution, only removing orderings"),
    search_row("reorder", "reorder", Freedom::reorder, Objective::makespan,
               "the shortest execution over all valid orders"),
    search_row("reorder-orderings", "reorder", Freedom::reorder, Objective::orderings,
               "the fewest ordered pairs over all valid orders"),
    search_row("schedule", "schedule", Freedom::schedule, Objective::makespan,
               "the shortest execution of the order as given"),
    search_row("improve", "improve", Freedom::change_steps, Objective::makespan,
               "a shorter execution, with other steps", "reorder"),
    search_row("improve-cost", "improve", Freedom::change_steps, Objective::cost,
               "a cheaper plan, with other steps", "reorder"),
    search_row("improve-metric", "improve", Freedom::change_steps, Objective::metric,
               "a better value of the problem's metric, with other steps", "reorder"),
    search_row("improve-orderings", "improve", Freedom::change_steps, Objective::orderings,
               "fewer ordered pairs, with other steps", "reorder-orderings"),
    repair_row("repair", Objective::distance, "the fewest steps added and removed"),
    repair_row("repair-metric", Objective::metric, "the best value of the problem's metric"),
    repair_row("repair-makespan", Objective::makespan, "the shortest execution"),
    repair_row("repair-cost", Objective::cost, "the least cost"),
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
