#include "grounding/states/draft_run.h"

#include "core/block_tree.h"
#include "core/execution.h"
#include "grounding/simulate/footprint.h"
#include "grounding/simulate/sequence_run.h"

namespace loosen::grounding {
namespace {

template <class Run>
std::optional<InvalidPlan> failure_of(const Run& run) {
  try {
    run();
  } catch (const GoalUnmet&) {
    return std::nullopt;
  } catch (const InvalidPlan& error) {
    return error;
  }
  return std::nullopt;
}

DraftRun run_at_times(const GroundPlan& plan, const std::vector<Timing>& timings,
                      const std::optional<Trace>& trace) {
  DraftRun run;
  for (const Timing& timing : timings) run.starts.push_back(timing.start);
  run.failure = failure_of([&] { return run_timed(plan, timings, trace, &run.recording); });
  if (run.failure) run.known_until = run.failure->fault.time.value_or(0);
  return run;
}

DraftRun run_temporal(const Draft& draft, const std::vector<Timing>& timings) {
  DraftRun run = run_at_times(draft.ground, timings, std::nullopt);
  if (!run.failure) return run;
  const std::optional<Trace> trace = unrounded_trace(draft.ground, *draft.rules, timings, false);
  if (!trace) return run;
  DraftRun unrounded = run_at_times(draft.ground, timings, trace);
  return unrounded.failure ? run : unrounded;
}

/// Runs the steps into the recording, and gives them with their durations and what they access. One
/// that has not run accesses nothing, and costs nothing.
Task run_in_sequence(const Draft& draft, const std::vector<StepId>& sequence, DraftRun& run) {
  const GroundPlan& plan = draft.ground;
  Task task = plan.empty_task(draft.rules->problem.epsilon);
  task.steps.resize(plan.size());
  const auto note = [&](StepId step, const Outcome& outcome) {
    run.recording.add(start_of(step), 0, plan.snap(start_of(step)), outcome);
    task.steps[step].accesses = footprint(plan, start_of(step), outcome.fired).accesses;
    task.steps[step].cost = outcome.cost;
  };
  run.failure = failure_of([&] { run_sequence(plan, sequence, note); });
  for (Step& step : task.steps) step.duration = time_unit;
  draft.rules->set_durations(plan, task);
  double total = 0;
  for (const StepId step : task.step_ids()) total += to_units(task.span(step));
  check_time_limit(total);
  return task;
}

/// The first step that overlaps one with which it conflicts, at the written times.
std::optional<ExecutionFault> overlap_in(Task task, const Draft& draft, const Schedule& starts) {
  for (const StepId step : task.step_ids()) {
    task.steps[step].action = draft.ground.name(step);
    task.steps[step].number = draft.ground.steps()[step].number;
  }
  task.epsilon = 0;
  return find_execution_fault(task, Order(task.size(), {}), starts);
}

DraftRun run_in_order(const Draft& draft, const DraftOrder& when) {
  const GroundPlan& plan = draft.ground;
  const std::vector<StepId> sequence = sequence_at(when.plan, when.starts);
  DraftRun run{.starts = when.starts};
  const Task task = run_in_sequence(draft, sequence, run);
  std::vector<Recording::Entry>& entries = run.recording.entries;

  const bool follows_times =
      !when.starts.empty() &&
      std::ranges::is_sorted(sequence, {}, [&](StepId step) { return when.starts[step]; });
  const std::optional<ExecutionFault> overlap =
      follows_times ? overlap_in(task, draft, when.starts) : std::nullopt;
  if (overlap && draft.rules->problem.options.is_audit) {
    run.failure = InvalidPlan(plan.file() + ": " + overlap->text,
                              plan.fault_at(overlap->step, overlap->kind));
    entries.erase(std::ranges::find(entries, start_of(overlap->step), &Recording::Entry::point),
                  entries.end());
  } else if (overlap || !follows_times) {
    run.starts = earliest_schedule(task, when.plan.order, sequence);
  }

  for (const Step& step : task.steps) run.recording.durations.push_back(step.duration);
  const auto end_time = [&](StepId step) { return run.starts[step] + task.steps[step].duration; };
  for (Recording::Entry& entry : entries) entry.time = end_time(step_of(entry.point));
  for (const StepId missing : std::span(sequence).subspan(entries.size()))
    run.known_until =
        std::min(run.known_until, std::max(run.starts[missing], end_time(missing) - 1));
  return run;
}

/// The run has left that step out. It counts only up to where the step would have come.
void stop_at(const UnknownStep& unknown, const Draft& draft, DraftRun& run) {
  const GroundPlan& plan = draft.ground;
  const bool goes_by_time = plan.is_temporal() && draft.rules->written.has_times();
  const Time start = goes_by_time ? to_time(*unknown.step.start) : never;
  const auto stands_later = [&](StepId step) {
    return step < plan.size() && plan.steps()[step].written > unknown.place;
  };
  const auto comes_later = [&](const Recording::Entry& entry) {
    return goes_by_time ? entry.time >= start : stands_later(step_of(entry.point));
  };
  std::vector<Recording::Entry>& entries = run.recording.entries;
  const auto first_later = std::ranges::find_if(entries, comes_later);
  if (run.failure && first_later == entries.end()) {
    const bool has_failed_first =
        goes_by_time ? run.known_until < start : run.failure->fault.step < unknown.step.number;
    if (has_failed_first) return;
  }
  entries.erase(first_later, entries.end());
  run.failure = draft.fault_of(unknown);
  const Time last = entries.empty() ? 0 : entries.back().time;
  run.known_until = std::min(run.known_until, goes_by_time ? start : last);
}

}  // namespace

DraftRun run_draft(const Draft& draft) {
  if (draft.order_fault) throw InvalidPlan(*draft.order_fault);
  const auto* order = std::get_if<DraftOrder>(&draft.when);
  DraftRun run = order != nullptr ? run_in_order(draft, *order)
                                  : run_temporal(draft, std::get<DraftTimes>(draft.when).timings);
  if (!draft.unknown_steps.empty()) stop_at(draft.unknown_steps.front(), draft, run);
  if (order != nullptr) run.recording.sort_by_time();
  return run;
}

}  // namespace loosen::grounding
