#include "pipeline/apply.h"

#include "core/execution.h"
#include "grounding/check/broken_rules.h"
#include "grounding/load/due_steps.h"
#include "grounding/load/loading.h"
#include "grounding/load/pddl_contexts.h"
#include "pipeline/margin.h"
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

CheckedPlan solve_and_check(const Method& method, const InputPlan& input, SearchOptions options,
                            Detail detail) {
  options.deadline -= time_to_report(input.ground.size());
  if (const TemporalPlan* temporal = input.temporal())
    return grounding::checked_plan(input, solve(method, *temporal, options), detail);

  auto [solution, is_exact] = solve_in_any_context(method, input, options);
  const auto warning = loss_warning(method, input.classical()->plan, solution.plan);
  CheckedPlan checked = grounding::checked_plan(input, std::move(solution), detail);
  if (warning) checked.warn(*warning);
  if (is_exact) checked.fixed.reset();
  if (is_exact && input.task().choices.due_steps) checked.fixed = Choices{.due_steps = true};
  if (method.may == Freedom::schedule)
    checked.fixed = choices_for_schedule(std::get<Solution>(checked.result).plan);
  return checked;
}

CheckedPlan solve_freed(const Method& method, const InputPlan& input, const SearchOptions& options,
                        Detail detail) {
  const bool gains_from_freeing = !method.orders_all_conflicts && method.may != Freedom::schedule;
  if (gains_from_freeing && input.classical() != nullptr && input.classical()->unfreed)
    return solve_and_check(method, grounding::with_freed_updates(input), options, detail);
  return solve_and_check(method, input, options, detail);
}

/// Gives the deadlines to the steps that reach the goals in this result, which was found without
/// any.
CheckedPlan with_due_steps(CheckedPlan checked, InputPlan input) {
  if (auto* temporal = std::get_if<grounding::TemporalResult>(&checked.result)) {
    grounding::bind_due_steps(temporal->input, temporal->solution);
    return checked;
  }
  auto& solution = std::get<Solution>(checked.result);
  grounding::bind_due_steps(input, solution);
  Task task = *solution.plan.task;
  grounding::add_due_steps(input.ground, task);
  solution.plan.task = std::make_shared<const Task>(std::move(task));
  return checked;
}

/// For when the steps that were given the goals' deadlines have failed. Others may reach the goals
/// in time; and the input's own order reaches them by those steps.
std::optional<CheckedPlan> with_goals_in_time(const Method& method, const InputPlan& input,
                                              const SearchOptions& options, Detail detail) {
  try {
    return with_due_steps(solve_freed(method, grounding::without_due_steps(input), options, detail),
                          input);
  } catch (const NoSchedule&) {
    if (method.may == Freedom::schedule || method.orders_all_conflicts) return std::nullopt;
  }
  try {
    CheckedPlan kept = solve_freed(*find_method("prf"), input, options, detail);
    kept.warn("the order found reaches a goal too late, so the input's order is kept");
    return kept;
  } catch (const NoSchedule&) {
    return std::nullopt;
  }
}

/// Gives the stand-in for a method's result that method's bound.
CheckedPlan in_place_of(const CheckedPlan& found, CheckedPlan kept) {
  kept.optimality.reset();
  if (found.optimality) {
    kept.optimality = Optimality{found.optimality->objective, false, found.optimality->lower_bound};
    kept.fixed = found.fixed;
  }
  kept.warn(
      "the order found is worse by the problem's metric, so the input's order is kept; --minimize "
      "lets the metric give way");
  return kept;
}

CheckedPlan apply_without_margin(const Method& method, const InputPlan& input,
                                 const SearchOptions& options, Detail detail) {
  if (const auto fault = grounding::forbidden_step(input)) throw NoSchedule(fault->what());
  const bool is_pruned = !input.history.removed.empty();
  try {
    return solve_freed(method, input, options, detail);
  } catch (const NoSchedule& error) {
    std::string verdict = error.what() + grounding::due_goals_behind(error.what(), input);
    if (input.task().choices.due_steps ||
        dynamic_cast<const grounding::LateGoal*>(&error) != nullptr) {
      if (std::optional<CheckedPlan> other = with_goals_in_time(method, input, options, detail))
        return std::move(*other);
      verdict = "if each goal is reached by the same step as in the input, " + verdict +
                "\nIn another order there may be a schedule.";
    }
    // The cheapest steps need not be the quickest, so the verdict says nothing of the whole plan.
    if (!is_pruned) throw NoSchedule(verdict);
    throw NoSchedule("without the steps that --prune removed, " + verdict +
                     "\nWith those steps the plan may have a schedule.");
  }
}

}  // namespace

CheckedPlan apply(const Method& method, const InputPlan& input, const SearchOptions& options,
                  Detail detail) {
  if (input.rules->problem.options.margin == 0)
    return apply_without_margin(method, input, options, detail);
  const auto solver = [&](const Method& chosen) {
    return [&chosen, detail](const InputPlan& plan, const SearchOptions& limits) {
      return apply_without_margin(chosen, plan, limits, detail);
    };
  };
  const Method& plain = method.may == Freedom::schedule ? method : *find_method("prf");
  return within_margin(input, options, solver(method), solver(plain));
}

CheckedPlan in_any_order(const InputPlan& input, const SearchOptions& options, Detail detail) {
  try {
    return apply(*find_method("prf"), input, options, detail);
  } catch (const NoSchedule&) {
    return apply(*find_method("reorder"), input, options, detail);
  }
}

CheckedPlan apply_keeping_metric(const Method& method, const InputPlan& input,
                                 const SearchOptions& options, Detail detail) {
  CheckedPlan best = apply(method, input, options, detail);
  const auto is_worse = [&] { return is_greater_loss(metric_loss(best), metric_loss(input)); };
  if (!is_worse()) return best;
  const auto offer = [&](const InputPlan& other, const Method& other_method) {
    try {
      CheckedPlan checked = apply(other_method, other, options, detail);
      if (!is_greater_loss(metric_loss(best), metric_loss(checked))) return;
      best = &other_method == &method ? std::move(checked) : in_place_of(best, std::move(checked));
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
