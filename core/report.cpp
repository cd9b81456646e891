#include "core/report.h"

#include "core/block_tree.h"
#include "core/concurrency.h"
#include "core/delay.h"
#include "core/execution.h"
#include "core/implied_orderings.h"
#include "core/linearisations.h"
#include "core/report_parts.h"
#include "core/resource_units.h"

namespace loosen {
namespace {

constexpr std::size_t max_listed_conflicts = 1'000'000;

void add_step_orderings(const ParallelPlan& plan, Report& report) {
  const Task& task = *plan.task;
  report.orderings.reserve(plan.order.arcs().size());
  for (const Arc arc : plan.order.arcs()) {
    std::vector<Reason>& reasons =
        report.orderings.emplace_back(ordering_between(task, arc)).reasons;
    if (reasons.empty())
      reasons.push_back({plan.blocks.empty() ? ReasonKind::given : ReasonKind::block, ""});
  }
}

void add_conflicts(const ParallelPlan& plan, Report& report) {
  const Task& task = *plan.task;
  ConflictRuns<StepId> runs;
  report.conflicts = exclusions_of(
      task, plan.order.linearisation(), [&](Atom atom, std::span<const Accessor> steps) {
        const bool is_open = !orders_all_conflicts(plan.order, steps, runs);
        if (is_open) report.has_unordered_conflicts = true;
        return is_open || task.atoms[atom].kind == AtomKind::rule;
      });
}

void add_full_detail(const ParallelPlan& plan, Report& report) {
  report.metrics.linearisations = count_linearisations(plan.order, plan.blocks);
  std::optional<std::vector<Arc>> pairs = report.has_unordered_conflicts
                                              ? unordered_conflicts(plan, max_listed_conflicts)
                                              : std::vector<Arc>();
  if (pairs) {
    report.metrics.overlap_share =
        flex(plan.order.ordered_pairs() + pairs->size(), plan.order.size());
    report.non_concurrent = std::move(*pairs);
  } else {
    report.exclusions =
        exclusions_of(*plan.task, plan.order.linearisation(), [](Atom, auto) { return true; });
  }
}

}  // namespace

double flex(std::uint64_t ordered_pairs, std::size_t steps) {
  return steps < 2 ? 0
                   : 1 - static_cast<double>(ordered_pairs) /
                             static_cast<double>(Order::pair_count(steps));
}

Report describe(const Solution& solution, std::string method, Detail detail) {
  const Task& given = *solution.plan.task;
  const Schedule& starts = solution.schedule;
  // From here on a resource is a conflict like any other, so that slack and the listed pairs agree.
  ParallelPlan plan = solution.plan;
  if (!given.resources.empty())
    plan.task = std::make_shared<const Task>(with_resource_units(solution));

  Report report{.method = std::move(method),
                .blocks = plan.blocks,
                .sequence = plan.blocks.empty() ? by_start(starts) : linearise(plan),
                .optimality = solution.optimality,
                .exact = given.exact,
                .epsilon = given.epsilon,
                .choices = given.choices};
  std::vector<Time> durations;
  durations.reserve(given.size());
  for (const Step& step : given.steps) durations.push_back(step.duration);
  add_steps(given, starts, durations, slack(*plan.task, plan.order, starts), report);
  report.metrics.ordered_pairs = plan.order.ordered_pairs();
  report.metrics.flex = flex(plan.order.ordered_pairs(), given.size());
  for (const StepId step : given.step_ids()) {
    if (starts[step] + durations[step] < report.metrics.makespan) continue;
    report.critical_path = critical_chain(*plan.task, plan.order, starts, step);
    break;
  }

  add_step_orderings(plan, report);
  add_conflicts(plan, report);
  add_implied_orderings(plan, report);
  report.delay = delay_of(report);
  if (detail != Detail::annotated) add_full_detail(plan, report);
  return report;
}

}  // namespace loosen
