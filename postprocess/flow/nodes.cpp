#include "postprocess/flow/nodes.h"

#include "postprocess/search/packed_bits.h"

namespace loosen::flow {

using search::has_all;
using search::has_bit;
using search::put_bit;

Facts initial_facts(const Task& task) {
  Facts facts = search::packed_bits(task.literal_count() + task.size());
  for (const Literal literal : task.literals()) put_bit(facts, literal, task.initial[literal]);
  return facts;
}

void count_remaining(const Kinds& kinds, FactsView facts, Rest& rest) {
  rest.counts.assign(kinds.size(), 0);
  const std::size_t first = kinds.task.literal_count();
  for (const StepId step : kinds.task.step_ids())
    rest.counts[kinds.of_step[step]] += has_bit(facts, first + step) ? 0 : 1;
}

void run_step(const Task& task, StepId step, Facts& facts) {
  for (const Literal literal : task.steps[step].threatens) put_bit(facts, literal, false);
  for (const Literal literal : task.steps[step].produces) put_bit(facts, literal, true);
  put_bit(facts, task.literal_count() + step, true);
}

bool run_slot(const Kinds& kinds, const Projection::Slot& slot, const Rest& rest, FactsView before,
              Facts& after) {
  const Task& task = kinds.task;
  const auto is_done = [&](StepId step) { return has_bit(before, task.literal_count() + step); };
  after.assign(before.begin(), before.end());
  for (auto kind = slot.kinds.begin(); kind != slot.kinds.end(); ++kind) {
    const std::size_t taken = std::count(slot.kinds.begin(), kind, *kind);
    if (taken >= rest.counts[*kind]) return false;
    const StepId id = kinds.next_step(*kind, rest.counts[*kind] - taken);
    const Step& step = task.steps[id];
    if (!has_all(before, step.consumes) || !std::ranges::all_of(kinds.predecessors[id], is_done))
      return false;
    run_step(task, id, after);
  }
  return true;
}

bool may_reach_goal(const Kinds& kinds, const Rest& rest, FactsView facts) {
  std::vector<KindId> waiting;
  waiting.reserve(kinds.size());
  for (const KindId kind : kinds.ids()) {
    if (rest.counts[kind] > 0) waiting.push_back(kind);
  }
  Facts reached(facts.begin(), facts.end());
  const auto try_to_run = [&](KindId kind) {
    const Step& step = kinds.step(kind);
    if (!has_all(reached, step.consumes)) return false;
    for (const Literal literal : step.produces) put_bit(reached, literal, true);
    return true;
  };
  while (std::erase_if(waiting, try_to_run) > 0) continue;
  return waiting.empty() && has_all(reached, kinds.task.goal);
}

}  // namespace loosen::flow
