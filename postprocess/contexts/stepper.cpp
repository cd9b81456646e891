#include "postprocess/contexts/stepper.h"

#include "postprocess/search/tuning.h"

namespace loosen::contexts {

const Step* Stepper::apply(StepId id) {
  ++attempts_;
  const double cost_before = simulation_->cost();
  const Step* footprint = simulation_->apply({start_of(id)});
  if (footprint == nullptr) return nullptr;
  const Step& certain = contexts_.relaxed()->steps[id];
  const Time duration = contexts_.has_varying_duration(id)
                            ? to_time(std::max(0.0, simulation_->cost() - cost_before))
                            : certain.duration;
  const auto [entry, is_new] = steps_.try_emplace({footprint, duration}, certain);
  Step& step = entry->second;
  if (is_new) {
    step.duration = duration;
    step.accesses.insert(step.accesses.end(), footprint->accesses.begin(),
                         footprint->accesses.end());
    merge_accesses(step.accesses);
  }
  return &step;
}

bool Stepper::decode(Sequence& list) {
  simulation_->reset();
  decoded_.resize(list.size());
  Sequence sequence;
  Sequence waiting;
  const auto runs = [&](StepId step) {
    decoded_[step] = apply(step);
    if (decoded_[step] != nullptr) sequence.push_back(step);
    return decoded_[step] != nullptr;
  };
  for (const StepId step : list) {
    if (!runs(step)) {
      waiting.push_back(step);
      if (waiting.size() > tuning::context_search::most_waiting_steps) return false;
      continue;
    }
    for (auto woken = waiting.begin(); woken != waiting.end();) {
      if (runs(*woken)) {
        waiting.erase(woken);
        woken = waiting.begin();
      } else {
        ++woken;
      }
    }
  }
  if (!waiting.empty() || !simulation_->reaches_goal()) return false;
  list.swap(sequence);
  return true;
}

}  // namespace loosen::contexts
