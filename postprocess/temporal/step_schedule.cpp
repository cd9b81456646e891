#include "loosen/postprocess/temporal/step_schedule.h"

#include <map>

namespace loosen::temporal {

StepScheduler::StepScheduler(const Problem& problem)
    : problem_(problem),
      needs_(problem.task.size()),
      profiles_(problem.resources.size()),
      starts_(problem.task.size()) {
  for (std::uint32_t index = 0; index < problem.resources.size(); ++index) {
    const Cumulative& resource = problem.resources[index];
    for (const auto [step, amount] : resource.demands)
      needs_[step].holdings.push_back({index, std::min(amount, resource.capacity)});
  }
  add_gates();
}

/// Each atom has a gate for each mode in which it is accessed, and each `over all` literal one for
/// its users and one for its threats.
void StepScheduler::add_gates() {
  struct Accessor {
    StepId step;
    Mode mode;
    /// When it begins and ends, from the step's start.
    Time first;
    Time last;
  };
  struct LiteralUses {
    std::vector<StepId> protectors;
    std::vector<Point> producers;
    std::vector<Point> threats;
  };
  std::map<Atom, std::vector<Accessor>> accessors;
  std::map<Literal, LiteralUses> literals;
  const auto offset_of = [&](Point point) {
    return is_start(point) ? 0 : problem_.least_durations[step_of(point)];
  };
  for (const StepId step : problem_.task.step_ids()) {
    const Time duration = problem_.least_durations[step];
    for (const Access access : problem_.task.steps[step].accesses)
      accessors[access.atom].push_back({step, access.mode, 0, duration});
    for (const Atom atom : problem_.plan.steps[step].watches)
      accessors[atom].push_back({step, Mode::read, 0, duration});
    for (const Literal literal : problem_.plan.steps[step].protects)
      literals[literal].protectors.push_back(step);
    for (const Point point : {start_of(step), end_of(step)}) {
      const Step& certain = problem_.rules.certain[point];
      for (const Access access : certain.accesses)
        accessors[access.atom].push_back({step, access.mode, offset_of(point), offset_of(point)});
      for (const Literal literal : certain.produces) literals[literal].producers.push_back(point);
      for (const Literal literal : certain.threatens) literals[literal].threats.push_back(point);
    }
  }

  std::uint32_t gates = 0;
  for (const auto& [atom, all] : accessors) {
    if (problem_.is_resource[atom] || all.front().step == all.back().step) continue;
    std::map<Mode, std::uint32_t> gate_of;
    for (const Accessor& one : all) gates += gate_of.try_emplace(one.mode, gates).second ? 1 : 0;
    for (const Accessor& one : all) {
      needs_[one.step].waits.push_back({gate_of[one.mode], one.first});
      for (const auto& [mode, gate] : gate_of) {
        if (clash(mode, one.mode)) needs_[one.step].pushes.push_back({gate, one.last});
      }
    }
  }
  for (const auto& [literal, uses] : literals) {
    if (uses.protectors.empty()) continue;
    const std::uint32_t supplied = gates++;
    const std::uint32_t released = gates++;
    for (const StepId step : uses.protectors) {
      needs_[step].waits.push_back({supplied, 0});
      needs_[step].pushes.push_back({released, problem_.least_durations[step]});
    }
    for (const Point point : uses.producers)
      needs_[step_of(point)].pushes.push_back({supplied, offset_of(point)});
    for (const Point point : uses.threats)
      needs_[step_of(point)].waits.push_back({released, offset_of(point)});
  }
  gates_.resize(gates);
}

void StepScheduler::reset() {
  std::fill(gates_.begin(), gates_.end(), 0);
  for (std::size_t index = 0; index < profiles_.size(); ++index)
    profiles_[index].reset(problem_.resources[index].capacity);
}

Time StepScheduler::place(StepId step, Time start) {
  const Time duration = problem_.least_durations[step];
  const std::vector<Holding>& holdings = needs_[step].holdings;
  // Round the resources, until all in a row agree.
  for (std::size_t next = 0, agreeing = 0; agreeing < holdings.size();) {
    const Time fit =
        profiles_[holdings[next].resource].first_fit(start, duration, holdings[next].amount);
    agreeing = fit == start ? agreeing + 1 : 1;
    start = fit;
    if (++next == holdings.size()) next = 0;
  }
  for (const Holding holding : holdings)
    profiles_[holding.resource].take(start, duration, holding.amount);
  return starts_[step] = start;
}

const Schedule& StepScheduler::forward(std::span<const StepId> sequence) {
  reset();
  for (const StepId step : sequence) {
    Time start = problem_.task.steps[step].release;
    for (const Gate gate : needs_[step].waits)
      start = std::max(start, gates_[gate.index] - gate.offset);
    start = place(step, start);
    for (const Gate gate : needs_[step].pushes)
      gates_[gate.index] = std::max(gates_[gate.index], start + gate.offset);
  }
  return starts_;
}

const Schedule& StepScheduler::backward(std::span<const StepId> sequence) {
  reset();
  for (const StepId step : sequence) {
    const Time duration = problem_.least_durations[step];
    Time end = 0;
    for (const Gate gate : needs_[step].pushes)
      end = std::max(end, gates_[gate.index] - (duration - gate.offset));
    end = place(step, end);
    for (const Gate gate : needs_[step].waits)
      gates_[gate.index] = std::max(gates_[gate.index], end + (duration - gate.offset));
  }
  return starts_;
}

}  // namespace loosen::temporal
