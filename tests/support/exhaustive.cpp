#include "support/exhaustive.h"

#include "core/validity.h"

namespace loosen::testing {
namespace {

/// Starts each step in turn at the first moment that fits after its rivals.
Time length(const Task& task, const Order& order, const Sequence& sequence) {
  Schedule starts(task.size());
  Time end = 0;
  for (auto next = sequence.begin(); next != sequence.end(); ++next) {
    const Step& step = task.steps[*next];
    Time start = step.release;
    std::vector<std::vector<Time>> busy_until(task.resources.size());
    for (auto placed = sequence.begin(); placed != next; ++placed) {
      const Time free = starts[*placed] + task.span(*placed);
      if (order.before(*placed, *next) || must_not_overlap(task, *placed, *next)) start = std::max(start, free);
      for (const std::uint32_t resource : task.steps[*placed].resources) busy_until[resource].push_back(free);
    }
    for (const std::uint32_t resource : step.resources) {
      std::vector<Time>& ends = busy_until[resource];
      std::sort(ends.rbegin(), ends.rend());
      if (ends.size() >= task.resources[resource].capacity)
        start = std::max(start, ends[task.resources[resource].capacity - 1]);
    }
    if (start + step.duration > step.deadline) return never;
    starts[*next] = start;
    end = std::max(end, start + step.duration);
  }
  return end;
}

}  // namespace

SearchOptions patient(std::uint64_t seed, std::size_t threads) {
  return {.deadline = SearchOptions::Clock::now() + std::chrono::minutes(10), .threads = threads, .seed = seed};
}

Time shortest_execution(const ParallelPlan& plan) {
  Time best = never;
  for_each_linearisation(plan.order, {}, [&](const Sequence& sequence) {
    best = std::min(best, length(*plan.task, plan.order, sequence));
  });
  return best;
}

Time shortest_reordering(const Task& task) {
  const Order none(task.size(), {});
  Time best = never;
  for_each_linearisation(none, {}, [&](const Sequence& sequence) {
    if (runs(task, sequence)) best = std::min(best, length(task, none, sequence));
  });
  return best;
}

Time shortest_deordering(const ParallelPlan& plan) {
  const Task& task = *plan.task;
  const Order none(task.size(), {});
  Time best = never;
  for_each_linearisation(none, {}, [&](const Sequence& sequence) {
    const Time time = runs(task, sequence) ? length(task, none, sequence) : never;
    if (time >= best) return;
    std::vector<Arc> kept;
    for (auto after = sequence.begin(); after != sequence.end(); ++after) {
      for (auto before = sequence.begin(); before != after; ++before) {
        if (plan.order.before(*before, *after) && must_not_overlap(task, *before, *after))
          kept.push_back({*before, *after});
      }
    }
    if (every_linearisation_runs(plan.with(Order(task.size(), kept)))) best = time;
  });
  return best;
}

void for_each_deordering(const ParallelPlan& plan, const std::function<void(const ParallelPlan&)>& visit) {
  // Each step in turn gets a set of predecessors that is closed under those chosen before.
  const std::size_t size = plan.order.size();
  std::vector<unsigned> below;
  const std::function<void()> extend = [&] {
    const StepId step(below.size());
    if (step == size) {
      std::vector<Arc> arcs;
      for (std::size_t pair = 0; pair < size * size; ++pair) {
        if ((below[pair / size] >> (pair % size) & 1U) != 0) arcs.push_back({StepId(pair % size), StepId(pair / size)});
      }
      if (const ParallelPlan part = plan.with(Order(size, arcs)); is_valid(part)) visit(part);
      return;
    }
    for (unsigned set = 0; set < 1U << step; ++set) {
      bool closed = true;
      for (const StepId other : Ids<StepId>(step)) {
        if ((set >> other & 1U) != 0) closed = closed && (below[other] & ~set) == 0 && plan.order.before(other, step);
      }
      if (!closed) continue;
      below.push_back(set);
      extend();
      below.pop_back();
    }
  };
  extend();
}

}  // namespace loosen::testing
