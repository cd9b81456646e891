#include "postprocess/temporal/batch_schedule.h"

#include <map>

namespace loosen::temporal {

BatchScheduler::BatchScheduler(const Instance& instance, const Batches& batches)
    : instance_(instance),
      batches_(batches),
      forward_(batches.task.size()),
      starts_(batches.task.size()),
      profiles_(instance.resources.size()) {
  for (std::uint32_t index = 0; index < instance.resources.size(); ++index) {
    const Cumulative& resource = instance.resources[index];
    for (const auto [step, amount] : resource.demands) {
      forward_[batches.batch_of[step]].holdings.push_back(
          {.resource = index,
           .amount = std::min(amount, resource.capacity),
           .offset = batches.offsets[start_of(step)],
           .duration = instance.least_durations[step]});
    }
  }
  add_conflict_gates();
  add_invariant_gates();
  for (const Batch batch : batches.task.step_ids()) {
    forward_[batch].release = batches.task.steps[batch].release;
    backward_.push_back(mirrored(forward_[batch], batches.task.steps[batch].duration));
  }
}

void BatchScheduler::wait(Point point, std::uint32_t gate) {
  forward_[batches_.batch_of[step_of(point)]].waits.push_back({gate, batches_.offsets[point]});
}

void BatchScheduler::push(Point point, std::uint32_t gate) {
  forward_[batches_.batch_of[step_of(point)]].pushes.push_back({gate, batches_.offsets[point]});
}

/// An atom has a gate for each mode in which it is accessed.
void BatchScheduler::add_conflict_gates() {
  struct Touch {
    Mode mode;
    Point first;
    Point last;
  };
  std::map<Atom, std::vector<Touch>> touches;
  for (const StepId step : instance_.task.step_ids()) {
    for (const Access access : instance_.task.steps[step].accesses)
      touches[access.atom].push_back({access.mode, start_of(step), end_of(step)});
    for (const Atom atom : instance_.plan.steps[step].watches)
      touches[atom].push_back({Mode::read, start_of(step), end_of(step)});
    for (const Point point : {start_of(step), end_of(step)}) {
      for (const Access access : instance_.rules.certain[point].accesses)
        touches[access.atom].push_back({access.mode, point, point});
    }
  }
  for (const auto& [atom, all] : touches) {
    const bool is_of_one_step = step_of(all.front().first) == step_of(all.back().first);
    if (instance_.is_resource[atom] || is_of_one_step) continue;
    std::map<Mode, std::uint32_t> gate_of;
    for (const Touch& touch : all) {
      if (gate_of.try_emplace(touch.mode, gate_count_).second) ++gate_count_;
    }
    for (const Touch& touch : all) {
      wait(touch.first, gate_of[touch.mode]);
      for (const auto& [mode, gate] : gate_of) {
        if (clash(mode, touch.mode)) push(touch.last, gate);
      }
    }
  }
}

/// An `over all` literal has a gate for the steps that need it, and the next one for its threats.
void BatchScheduler::add_invariant_gates() {
  std::map<Literal, std::uint32_t> gate_of;
  for (const StepId step : instance_.task.step_ids()) {
    for (const Literal literal : instance_.plan.steps[step].protects) {
      if (gate_of.try_emplace(literal, gate_count_).second) gate_count_ += 2;
      wait(start_of(step), gate_of[literal]);
      push(end_of(step), gate_of[literal] + 1);
    }
  }
  for (const Event event : instance_.plan.trace) {
    for (const Literal literal : instance_.rules.certain[event.point].produces) {
      if (gate_of.contains(literal)) push(event.point, gate_of[literal]);
      if (gate_of.contains(negation(literal))) wait(event.point, gate_of[negation(literal)] + 1);
    }
  }
}

BatchScheduler::Needs BatchScheduler::mirrored(const Needs& needs, Time duration) {
  Needs mirror{.waits = needs.pushes, .pushes = needs.waits, .holdings = needs.holdings};
  for (Gate& gate : mirror.waits) gate.offset = duration - gate.offset;
  for (Gate& gate : mirror.pushes) gate.offset = duration - gate.offset;
  for (Holding& holding : mirror.holdings)
    holding.offset = duration - holding.offset - holding.duration;
  return mirror;
}

Time BatchScheduler::place(const std::vector<Holding>& holdings, Time start) {
  // Round the resources, until all in a row agree.
  for (std::size_t next = 0, agreeing = 0; agreeing < holdings.size();) {
    const auto [resource, amount, offset, duration] = holdings[next];
    const Time fit = profiles_[resource].first_fit(start + offset, duration, amount) - offset;
    agreeing = fit == start ? agreeing + 1 : 1;
    start = fit;
    if (++next == holdings.size()) next = 0;
  }
  for (const auto [resource, amount, offset, duration] : holdings)
    profiles_[resource].take(start + offset, duration, amount);
  return start;
}

const Schedule& BatchScheduler::schedule(std::span<const Batch> sequence,
                                         const std::vector<Needs>& needs) {
  gates_.assign(gate_count_, 0);
  for (std::size_t index = 0; index < profiles_.size(); ++index)
    profiles_[index].reset(instance_.resources[index].capacity);
  for (const Batch batch : sequence) {
    Time start = needs[batch].release;
    for (const Gate gate : needs[batch].waits)
      start = std::max(start, gates_[gate.index] - gate.offset);
    start = starts_[batch] = place(needs[batch].holdings, start);
    for (const Gate gate : needs[batch].pushes)
      gates_[gate.index] = std::max(gates_[gate.index], start + gate.offset);
  }
  return starts_;
}

const Schedule& BatchScheduler::forward(std::span<const Batch> sequence) {
  return schedule(sequence, forward_);
}

const Schedule& BatchScheduler::backward(std::span<const Batch> sequence) {
  return schedule(sequence, backward_);
}

}  // namespace loosen::temporal
