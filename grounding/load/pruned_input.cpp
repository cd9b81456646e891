#include "grounding/load/pruned_input.h"

#include "core/block_tree.h"
#include "core/concurrency.h"
#include "core/execution.h"
#include "core/invariant.h"
#include "grounding/load/loading.h"

namespace loosen::grounding {
namespace {

/// The order and blocks among the kept steps, which are numbered afresh.
ParallelPlan among_kept(const ParallelPlan& plan, const std::vector<bool>& kept) {
  std::vector<StepId> new_ids(kept.size());
  std::size_t count = 0;
  for (std::size_t step = 0; step < kept.size(); ++step) {
    if (kept[step]) new_ids[step] = StepId(count++);
  }
  // By step: the last kept steps at or before it.
  std::vector<std::vector<StepId>> nearest(kept.size());
  std::vector<Arc> arcs;
  for (const StepId step : plan.order.linearisation()) {
    std::vector<StepId>& own = nearest[step];
    for (const StepId before : plan.order.predecessors(step))
      own.insert(own.end(), nearest[before].begin(), nearest[before].end());
    sort_unique(own);
    if (!kept[step]) continue;
    for (const StepId before : own) arcs.push_back({before, new_ids[step]});
    own = {new_ids[step]};
  }

  ParallelPlan rest{nullptr, Order(count, arcs)};
  for (const Block& block : plan.blocks) {
    Block inner;
    for (const StepId step : block) {
      if (kept[step]) inner.push_back(new_ids[step]);
    }
    if (inner.size() > 1) rest.blocks.push_back(std::move(inner));
  }
  sort_unique(rest.blocks);
  return rest;
}

void compile_in_order(ParallelPlan ordered, bool is_linearised, InputPlan& input) {
  CheckedOrder checked =
      check_order(input.ground, ordered.order, ordered.blocks, input.rules->epsilon);
  if (is_linearised) checked.task.choices.linearisation = true;
  compile_classical(std::move(checked), std::move(ordered.blocks), input);
}

/// The input's order stays if it is still valid; only one linearisation of it is sure to be.
void recompile_classical(const ParallelPlan& whole, const std::vector<bool>& kept,
                         InputPlan& rest) {
  const auto in_sequence = [&] {
    compile_in_order(among_kept(whole.with(Order::total(linearise(whole))), kept), true, rest);
  };
  try {
    compile_in_order(among_kept(whole, kept), whole.task->choices.linearisation, rest);
  } catch (const InvalidPlan&) {
    in_sequence();
  } catch (const LimitExceeded&) {
    in_sequence();
  }
  if (rest.rules->written.has_times()) return;
  const ParallelPlan& plan = rest.classical()->plan;
  rest.starts = earliest_schedule(*plan.task, plan.order, linearise(plan));
}

void recompile_temporal(const ActionPlan& plan, InputPlan& rest) {
  std::vector<Timing> timings;
  for (std::size_t step = 0; step < rest.starts.size(); ++step)
    timings.push_back({rest.starts[step], plan.durations[step], tolerance::kept_duration});
  compile_temporal(run_traced(rest.ground, timings, plan.trace), rest);
}

/// True if a subset of the steps is valid in some order that the input allows only if it is valid
/// in that of its `action_plan`. Steps that do not conflict commute, and without conditional
/// effects they never come to conflict.
bool has_one_trace(const InputPlan& input) {
  if (input.temporal() != nullptr) return input.rules->written.shape != parser::PlanShape::ordered;
  const ParallelPlan& plan = input.classical()->plan;
  const Choices& choices = plan.task->choices;
  if (choices.linearisation) return false;
  return plan.order.is_total() || (!choices.effects && is_definite(plan));
}

}  // namespace

ActionPlan action_plan(const InputPlan& input) {
  ActionPlan plan{.is_temporal = input.temporal() != nullptr};
  for (const GroundStep& step : input.ground.steps()) plan.actions.push_back(step.action);
  if (plan.is_temporal) {
    plan.trace = input.temporal()->trace;
    for (const Step& step : input.task().steps) plan.durations.push_back(step.duration);
  } else {
    for (const StepId step : linearise(input.classical()->plan))
      plan.trace.push_back({start_of(step)});
  }
  return plan;
}

InputPlan pruned_input(const InputPlan& input, const ActionPlan& rest,
                       const std::vector<bool>& kept, bool proved) {
  History history = input.history;
  history.pruning_proved = proved && has_one_trace(input);
  std::vector<GroundStep> steps;
  Schedule starts;
  for (const StepId id : input.task().step_ids()) {
    if (kept[id]) {
      LOOSEN_ASSERT(rest.actions.at(steps.size()) == input.ground.steps()[id].action);
      steps.push_back(input.ground.steps()[id]);
      starts.push_back(input.starts[id]);
    } else {
      history.note_removal(input.task().steps[id]);
    }
  }

  InputPlan pruned = input;
  if (steps.size() < kept.size()) {
    pruned.ground = input.ground.with_steps(std::move(steps));
    pruned.starts = std::move(starts);
    if (rest.is_temporal) {
      recompile_temporal(rest, pruned);
    } else {
      recompile_classical(input.classical()->plan, kept, pruned);
    }
  }
  pruned.history = std::move(history);
  return pruned;
}

}  // namespace loosen::grounding
