#include "core/implied_orderings.h"

#include "core/conflict_runs.h"
#include "core/report_parts.h"

namespace loosen {
namespace {

/// A rule can make a chain of steps that else would order the square of their number. Past this
/// many pairs, and this many for each step, a failure blocks all that is ordered after it.
constexpr std::size_t most_implied_pairs = 1'000'000;
constexpr std::size_t most_implied_pairs_a_step = 20;

/// Between the steps that the order has one after the other, and that conflict other than by a
/// rule.
std::optional<std::vector<Arc>> arcs_without_rules(const ParallelPlan& plan) {
  const Task& task = *plan.task;
  std::vector<ConflictRuns<StepId>> runs(task.atoms.size());
  std::vector<Arc> arcs;
  for (const StepId step : plan.order.linearisation()) {
    for (const Access access : task.steps[step].accesses) {
      if (task.atoms[access.atom].kind == AtomKind::rule) continue;
      for (const StepId earlier : runs[access.atom].add(step, access.mode)) {
        // A unit whose holders are not all ordered is among the report's conflicts.
        if (plan.order.before(earlier, step)) arcs.push_back({earlier, step});
      }
    }
    if (arcs.size() > most_implied_pairs + most_implied_pairs_a_step * task.size())
      return std::nullopt;
  }
  return arcs;
}

}  // namespace

bool is_only_for_rule(const Ordering& ordering) {
  const auto for_rules =
      std::ranges::count(ordering.reasons, ReasonKind::non_concurrent, &Reason::kind);
  return for_rules > 0 && for_rules == std::ssize(ordering.reasons);
}

void add_implied_orderings(const ParallelPlan& plan, Report& report) {
  const auto is_of_domain = [](const Exclusion& conflict) { return conflict.is_of_domain(); };
  if (!plan.blocks.empty() || std::ranges::any_of(report.conflicts, is_of_domain) ||
      report.conflicts.empty() || std::ranges::none_of(report.orderings, is_only_for_rule))
    return;
  const std::optional<std::vector<Arc>> arcs = arcs_without_rules(plan);
  if (!arcs) return;
  const Task& task = *plan.task;
  const Order needed(task.size(), *arcs);
  std::vector<Ordering>& implied = report.implied_orderings.emplace();
  for (const Arc arc : needed.arcs()) {
    if (!contains_sorted(plan.order.arcs(), arc)) implied.push_back(ordering_between(task, arc));
  }
}

}  // namespace loosen
