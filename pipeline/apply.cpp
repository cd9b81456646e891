#include "pipeline/apply.h"

#include "core/execution.h"
#include "grounding/check/reporting.h"
#include "grounding/load/loading.h"
#include "grounding/load/pddl_contexts.h"
#include "pipeline/metric_guard.h"
#include "postprocess/contexts/aim.h"
#include "postprocess/contexts/context_search.h"
#include "postprocess/contexts/minimal.h"
#include "postprocess/schedule.h"
#include "postprocess/search/tuning.h"
#include "postprocess/temporal/safer_order.h"

namespace loosen::pipeline {
namespace {

using grounding::InputPlan;

/// How long it takes to check and write a result.
std::chrono::microseconds time_to_report(std::size_t steps) {
  namespace tuned = tuning::report_time;
  const std::size_t closure =
      std::min(steps * steps / tuned::pairs_a_microsecond, tuned::most_closure_microseconds);
  return std::chrono::microseconds(tuned::microseconds_a_step * steps + closure);
}

/// Pinned steps keep the input's freedom but cannot change places. Unpinned ones can, but keep the
/// reasons that their conditions have in one linearisation. Either may give the better reordering.
Solution better_of_both(const Method& method, const grounding::ClassicalPlan& input,
                        const SearchOptions& options) {
  std::optional<Solution> unpinned;
  try {
    unpinned = method.run(*input.unpinned, options.share(tuning::time_share::first_attempt));
  } catch (const NoSchedule&) {
    return method.run(input.plan, options);
  }
  try {
    Solution pinned = method.run(input.plan, options);
    const contexts::Aim aim{*method.minimizes};
    if (aim.value_of(pinned) <= aim.value_of(*unpinned)) return pinned;
  } catch (const NoSchedule&) {
    // The unpinned result meets the constraints.
  }
  return std::move(*unpinned);
}

Solution solve(const Method& method, const grounding::ClassicalPlan& input,
               const SearchOptions& options) {
  if (!input.unpinned) return method.run(input.plan, options);
  if (method.needs_sequence) return method.run(*input.unpinned, options);
  return method.may == Freedom::reorder ? better_of_both(method, input, options)
                                        : method.run(input.plan, options);
}

/// A safer order may have more ordered pairs, which to some methods is a cost.
TemporalSolution solve(const Method& method, const TemporalPlan& plan,
                       const SearchOptions& options) {
  TemporalSolution solution = method.run_temporal(plan, options);
  if (method.is_minimal || method.minimizes == Objective::orderings) return solution;
  const auto scope =
      method.may == Freedom::deorder ? temporal::Scope::deordering : temporal::Scope::reordering;
  return temporal::with_safer_order(plan, std::move(solution), scope);
}

bool may_try_other_contexts(const Method& method, const ParallelPlan& plan) {
  namespace tuned = tuning::context_search;
  const bool is_search = method.minimizes && method.may != Freedom::schedule;
  if (plan.task->exact || (!is_search && !method.is_minimal)) return false;
  // Such an order is not the whole of the input, so its deorderings are not all there are.
  const bool is_linearised = !plan.blocks.empty() || plan.task->choices.linearisation;
  return (method.may == Freedom::reorder || !is_linearised) &&
         plan.task->size() <= (is_search ? tuned::most_steps : tuned::most_steps_for_mld);
}

contexts::Found solve_in_any_context(const Method& method, const InputPlan& input,
                                     const SearchOptions& options) {
  const grounding::ClassicalPlan& classical = *input.classical();
  const auto in_own_context = [&](const SearchOptions& limits) {
    return solve(method, classical, limits);
  };
  const std::unique_ptr<Contexts> others =
      may_try_other_contexts(method, classical.plan) ? grounding::make_contexts(input) : nullptr;
  if (!others) return {in_own_context(options)};
  if (!method.minimizes) {
    const Solution own = in_own_context(options);
    const contexts::SequenceGraph graph(*others, options);
    return {contexts::minimal_in_all_contexts(own, *others, graph,
                                              makespan(*own.plan.task, own.schedule))};
  }
  return contexts::search_contexts(method, *others, classical.plan, in_own_context, options);
}

bool adds_orderings(const ParallelPlan& input, const ParallelPlan& result) {
  // An ordering of a whole block may turn a pair of the input round by design.
  return result.blocks.empty() && !input.order.is_total() && !input.order.contains(result.order);
}

/// Of what the result loses against the input.
std::optional<std::string> loss_warning(const Method& method, const ParallelPlan& input,
                                        const ParallelPlan& result) {
  if (method.may == Freedom::reorder && !input.blocks.empty() &&
      method.minimizes == Objective::orderings) {
    return "the result has no blocks, and its bound holds only for orders without any; the input's "
           "blocks may order fewer pairs";
  }
  if (method.may != Freedom::deorder || !adds_orderings(input, result)) return std::nullopt;
  return input.blocks.empty()
             ? "the result has orderings that the input leaves open; --method kk only removes "
               "orderings"
             : "the result has orderings that the input leaves open, in place of its blocks";
}

Report checked_result(const Method& method, const InputPlan& input, SearchOptions options,
                      Detail detail, const ReleaseInput& release_input) {
  options.deadline -= time_to_report(input.ground.size());
  const std::string name(method.name);
  if (const TemporalPlan* temporal = input.temporal())
    return grounding::checked_report(input, solve(method, *temporal, options), name, detail);

  const auto [solution, is_exact] = solve_in_any_context(method, input, options);
  grounding::ReportContext context = grounding::checked_context(input, solution, detail);
  if (auto warning = loss_warning(method, input.classical()->plan, solution.plan))
    context.history.warnings.push_back({std::move(*warning)});
  if (release_input) release_input(context.metric);

  Report report = grounding::report_in(std::move(context), solution, name, detail);
  if (is_exact) {
    report.exact = true;
    report.choices = {};
  }
  if (method.may == Freedom::schedule) {
    const std::optional<Choices> choices = choices_for_schedule(solution.plan);
    report.exact = !choices;
    report.choices = choices.value_or(Choices{});
  }
  return report;
}

/// Gives the stand-in for a method's result that method's name and bound.
Report in_place_of(const Report& found, Report kept) {
  kept.method = found.method;
  kept.optimality.reset();
  if (found.optimality) {
    kept.optimality = Optimality{found.optimality->objective, false, found.optimality->lower_bound};
    kept.exact = found.exact;
    kept.choices = found.choices;
  }
  kept.warnings.push_back(
      "the order found is worse by the problem's metric, so the input's order is kept; --minimize "
      "lets the metric give way");
  return kept;
}

}  // namespace

Report apply(const Method& method, const InputPlan& input, const SearchOptions& options,
             Detail detail, const ReleaseInput& release_input) {
  const bool is_pruned = !input.history.removed.empty();
  try {
    const bool gains_from_freeing = !method.orders_all_conflicts && method.may != Freedom::schedule;
    if (gains_from_freeing && input.classical() != nullptr && input.classical()->unfreed)
      return checked_result(method, grounding::with_freed_updates(input), options, detail,
                            release_input);
    return checked_result(method, input, options, detail, release_input);
  } catch (const NoSchedule& error) {
    // The cheapest steps need not be the quickest, so the verdict says nothing of the whole plan.
    if (!is_pruned) throw;
    throw NoSchedule("without the steps that --prune removed, " + std::string(error.what()) +
                     "\nWith those steps the plan may have a schedule.");
  }
}

Report apply_keeping_metric(const Method& method, const InputPlan& input,
                            const SearchOptions& options, Detail detail,
                            const ReleaseInput& release_input) {
  const double limit = metric_loss(input);
  const bool is_maximised = input.ground.syntax().maximises;
  Report best = apply(method, input, options, detail, [&](std::optional<double> metric) {
    if (release_input && !is_greater_loss(metric_loss(metric, is_maximised), limit))
      release_input(metric);
  });
  const auto is_worse = [&] { return is_greater_loss(metric_loss(best), limit); };
  // In this case `input` may have been released.
  if (!is_worse()) return best;
  const auto offer = [&](const InputPlan& other, const Method& other_method) {
    try {
      Report report = apply(other_method, other, options, detail);
      if (!is_greater_loss(metric_loss(best), metric_loss(report))) return;
      best = &other_method == &method ? std::move(report) : in_place_of(best, std::move(report));
    } catch (const NoSchedule&) {
      // The user's rules go before the metric.
    }
  };
  const Method& plain = method.may == Freedom::reorder ? *find_method("prf") : method;
  if (&plain != &method) offer(input, plain);
  const bool is_partial = input.classical() != nullptr && !input.classical()->plan.order.is_total();
  if (is_worse() && is_partial && method.may != Freedom::schedule)
    offer(input, *find_method("schedule"));
  if (is_worse() && may_lower_epsilon(input)) offer(with_less_epsilon(input), method);
  if (is_worse()) offer(with_end_held(input), plain);
  return best;
}

}  // namespace loosen::pipeline
