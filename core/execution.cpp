#include "core/execution.h"

#include "core/concurrency.h"
#include "core/timeline.h"

namespace loosen {
namespace {

/// Why `late` cannot start yet, given the steps that start no later.
ExecutionFault overlap_fault(const Task& task, const Schedule& schedule,
                             std::span<const StepId> earlier, StepId late) {
  std::vector<StepId> running;
  for (const StepId step : earlier) {
    if (schedule[step] + task.span(step) > schedule[late]) running.push_back(step);
  }
  const std::string when = " at time " + format_time(schedule[late]);
  for (const StepId step : running) {
    std::optional<Atom> cause;
    for_each_clash(task.steps[step].accesses, task.steps[late].accesses,
                   [&](Atom atom) { cause = atom; });
    if (cause) {
      const AtomInfo& atom = task.atoms[*cause];
      return {late, atom.kind == AtomKind::rule ? FaultKind::rule : FaultKind::conflict,
              task.name(step) + " and " + task.name(late) + " overlap" + when +
                  ", but they conflict over " + atom.name};
    }
  }
  std::string fault = task.name(late) + " starts" + when;
  for (const std::uint32_t index : task.steps[late].resources) {
    const Resource& resource = task.resources[index];
    const auto holders = std::count_if(running.begin(), running.end(), [&](StepId step) {
      return contains_sorted(task.steps[step].resources, index);
    });
    if (static_cast<std::size_t>(holders) < resource.capacity) continue;
    fault += ", past the capacity of " + std::to_string(resource.capacity) + " of resource " +
             resource.name;
  }
  return {late, FaultKind::rule, fault};
}

}  // namespace

Schedule earliest_schedule(const Task& task, const Order& order, std::span<const StepId> sequence) {
  Schedule schedule(task.size());
  Timeline timeline(task);
  for (const StepId id : sequence) {
    const Step& step = task.steps[id];
    Time start = std::max(step.release, timeline.ready(step));
    for (const StepId before : order.predecessors(id))
      start = std::max(start, schedule[before] + task.span(before));
    schedule[id] = start;
    timeline.place(step, start, start + task.span(id));
  }
  return schedule;
}

Time makespan(const Task& task, const Schedule& schedule) {
  Time end = 0;
  for (const StepId step : task.step_ids())
    end = std::max(end, schedule[step] + task.steps[step].duration);
  return end;
}

Time lateness(const Task& task, const Schedule& schedule) {
  Time total = 0;
  for (const StepId id : task.step_ids()) {
    const Step& step = task.steps[id];
    total =
        std::min(never, total + std::max<Time>(0, schedule[id] + step.duration - step.deadline));
  }
  return total;
}

std::vector<StepId> by_start(const Schedule& schedule) {
  std::vector<StepId> sequence = first_ids<StepId>(schedule.size());
  stable_sort_by(sequence, [&](StepId step) { return schedule[step]; });
  return sequence;
}

std::optional<ExecutionFault> find_execution_fault(const Task& task, const Order& order,
                                                   const Schedule& schedule) {
  const std::vector<StepId> sequence = by_start(schedule);
  Timeline timeline(task);
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    const StepId id = sequence[i];
    const Step& step = task.steps[id];
    const Time start = schedule[id];
    if (start < step.release) {
      return ExecutionFault{id, FaultKind::rule,
                            task.name(id) + " starts at " + format_time(start) +
                                ", before its release time of " + format_time(step.release)};
    }
    if (start + step.duration > step.deadline) {
      return ExecutionFault{id, FaultKind::rule,
                            task.name(id) + " ends at " + format_time(start + step.duration) +
                                ", after its deadline of " + format_time(step.deadline)};
    }
    for (const StepId before : order.predecessors(id)) {
      if (schedule[before] + task.span(before) <= start) continue;
      return ExecutionFault{id, FaultKind::order,
                            task.name(id) + " starts at " + format_time(start) +
                                ", but must wait for " + task.name(before)};
    }
    if (timeline.ready(step) > start)
      return overlap_fault(task, schedule, std::span(sequence).first(i), id);
    timeline.place(step, start, start + task.span(id));
  }
  return std::nullopt;
}

std::optional<std::string> execution_fault(const Task& task, const Order& order,
                                           const Schedule& schedule) {
  std::optional<ExecutionFault> fault = find_execution_fault(task, order, schedule);
  return fault ? std::optional(std::move(fault->text)) : std::nullopt;
}

std::vector<Time> slack(const Task& task, const Order& order, const Schedule& schedule) {
  // The same scheduling as forwards, in time that runs back from a horizon past every span.
  const Time end = makespan(task, schedule);
  const Time horizon = end + task.epsilon;
  std::vector<StepId> sequence = first_ids<StepId>(task.size());
  stable_sort_by(sequence, [&](StepId step) { return -(schedule[step] + task.span(step)); });
  Timeline timeline(task);
  std::vector<Time> slacks(task.size());
  for (const StepId id : sequence) {
    const Step& step = task.steps[id];
    const Time span = task.span(id);
    Time latest = std::min(std::min(end, step.deadline) - step.duration,
                           horizon - timeline.ready(step) - span);
    for (const StepId after : order.successors(id))
      latest = std::min(latest, schedule[after] + slacks[after] - span);
    timeline.place(step, horizon - latest - span, horizon - latest);
    slacks[id] = latest - schedule[id];
  }
  return slacks;
}

std::vector<StepId> critical_chain(const Task& task, const Order& order, const Schedule& schedule,
                                   StepId last) {
  const auto end_of = [&](StepId step) { return schedule[step] + task.span(step); };
  std::vector<StepId> by_end;
  std::vector<StepId> chain{last};
  while (schedule[chain.back()] > task.steps[chain.back()].release) {
    const StepId step = chain.back();
    const std::span<const StepId> ordered = order.predecessors(step);
    const auto direct = std::find_if(ordered.begin(), ordered.end(),
                                     [&](StepId s) { return end_of(s) == schedule[step]; });
    if (direct != ordered.end()) {
      chain.push_back(*direct);
      continue;
    }
    if (by_end.empty()) {
      by_end = first_ids<StepId>(task.size());
      stable_sort_by(by_end, end_of);
    }
    auto rival = std::partition_point(by_end.begin(), by_end.end(),
                                      [&](StepId s) { return end_of(s) < schedule[step]; });
    for (; rival != by_end.end() && end_of(*rival) == schedule[step]; ++rival) {
      bool holds_up = non_concurrent(task, *rival, step);
      for_each_shared(task.steps[*rival].resources, task.steps[step].resources,
                      [&](std::uint32_t) { holds_up = true; });
      if (holds_up) break;
    }
    if (rival == by_end.end() || end_of(*rival) != schedule[step]) break;
    chain.push_back(*rival);
  }
  std::reverse(chain.begin(), chain.end());
  return chain;
}

}  // namespace loosen
