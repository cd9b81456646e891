#include "grounding/states/draft_run.h"

#include "core/block_tree.h"
#include "core/execution.h"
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

/// A step that has not run has no cost, and so lasts 0 if durations are costs.
std::vector<Time> durations_in(const Recording& recording, const Draft& draft) {
  Task task;
  task.steps.resize(draft.ground.size());
  for (Step& step : task.steps) step.duration = time_unit;
  for (const Recording::Entry& entry : recording.entries)
    task.steps[step_of(entry.point)].cost = entry.cost;
  draft.rules->set_durations(draft.ground, task);
  std::vector<Time> durations;
  for (const Step& step : task.steps) durations.push_back(step.duration);
  return durations;
}

DraftRun run_in_order(const Draft& draft, const DraftOrder& when) {
  const GroundPlan& plan = draft.ground;
  const std::vector<StepId> sequence = sequence_at(when.plan, when.starts);
  DraftRun run{.starts = when.starts};
  run.failure = failure_of([&] { record_sequence(plan, sequence, run.recording); });

  const std::vector<Time> durations = durations_in(run.recording, draft);
  run.starts.resize(plan.size());
  std::vector<Time> ends(plan.size());
  for (const StepId step : sequence) {
    if (when.starts.empty()) {
      for (const StepId before : when.plan.order.predecessors(step))
        run.starts[step] = std::max(run.starts[step], ends[before]);
    }
    ends[step] = run.starts[step] + durations[step];
    check_time_limit(to_units(ends[step]));
  }
  run.recording.set_times(ends);
  for (const StepId missing : std::span(sequence).subspan(run.recording.entries.size()))
    run.known_until = std::min(run.known_until, std::max(run.starts[missing], ends[missing] - 1));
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
  return run;
}

}  // namespace loosen::grounding
