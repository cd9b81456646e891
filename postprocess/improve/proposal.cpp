#include "postprocess/improve/proposal.h"

#include "postprocess/improve/planning.h"

namespace loosen {
namespace {

using operators::Table;
using planning::Sequence;

/// A sequence that needs its table no more.
struct Calls {
  std::vector<operators::Call> steps;
  std::vector<Time> durations;
  Schedule starts;
  bool is_temporal = false;
};

Calls calls_of(const Sequence& sequence, const Table& table) {
  planning::Simulator simulator(table);
  planning::ListScheduler scheduler(table);
  Calls calls;
  do {
    calls = {.is_temporal = table.is_temporal};
    planning::State state = simulator.initial();
    for (const operators::OperatorId op : sequence) {
      simulator.apply(op, state);
      const Time start = scheduler.place(table[op], simulator.outcome()).time;
      if (table[op].part == operators::Part::end || table[op].part == operators::Part::timed)
        continue;
      calls.steps.push_back(table[op].call);
      calls.durations.push_back(scheduler.duration());
      calls.starts.push_back(start);
    }
  } while (scheduler.starts_over());
  return calls;
}

Proposal proposal_of(const Calls& calls, ActionSpace& space) {
  std::vector<ActionId> actions;
  for (const operators::Call& call : calls.steps) actions.push_back(space.action_of(call));
  return {calls.is_temporal ? at_times(std::move(actions), calls.starts, calls.durations)
                            : in_sequence(std::move(actions)),
          calls.starts};
}

}  // namespace

std::function<Proposal()> proposal_for(const Sequence& sequence, const Table& table,
                                       ActionSpace& space) {
  return [&space, calls = calls_of(sequence, table)] { return proposal_of(calls, space); };
}

}  // namespace loosen
