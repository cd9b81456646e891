#include "postprocess/makespan/list_scheduling.h"

#include "core/concurrency.h"
#include "postprocess/search/schedule_cost.h"

namespace loosen::sequencing {
namespace {

/// By step: earlier steps that it conflicts with, enough of them to imply the rest.
Lists<StepId> conflict_parents(const Task& task, const Sequence& sequence) {
  const Lists<Accessor> accessors = accessors_by_atom(task, sequence);
  const auto list_parents = [&](const auto& emit) {
    const auto join = [&](const Sequence& run, const Sequence& next) {
      const bool is_chained = run.size() * next.size() > tuning::window_search::most_run_pairs;
      for (std::size_t i = 1; is_chained && i < run.size(); ++i) emit(run[i], run[i - 1]);
      const std::span<const StepId> parents = is_chained ? std::span(run).last(1) : std::span(run);
      for (const StepId after : next) {
        for (const StepId before : parents) emit(after, before);
      }
    };
    for (const Atom atom : Ids<Atom>(accessors.size())) for_each_handover(accessors[atom], join);
  };
  return {task.size(), list_parents};
}

}  // namespace

double ListEvaluator::cost(const Sequence& sequence) {
  timeline_.clear();
  search::ScheduleCost schedule;
  for (const StepId id : sequence) {
    const Step& step = task_.steps[id];
    const Time start = std::max(step.release, timeline_.ready(step));
    timeline_.place(step, start, start + task_.span(id));
    const Time finish = start + step.duration;
    const Time lateness = std::max<Time>(0, finish - step.deadline);
    schedule.makespan = std::max(schedule.makespan, start + tails_[id]);
    schedule.lateness = std::min(never, schedule.lateness + lateness);
    schedule.add_finish(finish);
  }
  best_.offer(schedule.makespan, schedule.lateness, [&] { return sequence; });
  const double total = schedule.total(finish_weight_);
  if (total < least_cost_) {
    least_cost_ = total;
    cheapest_ = sequence;
  }
  return total;
}

double mean_span(const Task& task) {
  double total = 0;
  for (const StepId step : task.step_ids()) total += static_cast<double>(task.span(step));
  return total / static_cast<double>(task.size());
}

Sequence depth_first(const Task& task, const Sequence& sequence, search::Random& random) {
  enum class Mark : std::uint8_t { fresh, expanded, placed };
  const Lists<StepId> parents = conflict_parents(task, sequence);
  Sequence stack = sequence;
  if (random.coin()) random.shuffle(stack);
  Sequence result;
  std::vector<Mark> marks(task.size());
  while (!stack.empty()) {
    const StepId step = stack.back();
    if (marks[step] == Mark::fresh) {
      marks[step] = Mark::expanded;
      stack.insert(stack.end(), parents[step].begin(), parents[step].end());
      continue;
    }
    stack.pop_back();
    if (marks[step] == Mark::expanded) result.push_back(step);
    marks[step] = Mark::placed;
  }
  return result;
}

}  // namespace loosen::sequencing
