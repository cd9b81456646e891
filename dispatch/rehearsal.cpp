#include "dispatch/rehearsal.h"

#include "dispatch/execution.h"
#include "loosen/invariant.h"

namespace loosen::dispatch {
namespace {

/// The makespan with the planned durations.
Time rehearse(const std::shared_ptr<const Playbook>& playbook) {
  Execution execution(playbook);
  MinHeap<std::pair<Time, StepId>> running;
  for (const StepId step : Ids<StepId>(playbook->running_steps))
    running.emplace(playbook->rules.duration(step), step);
  for (Update update;;) {
    const Decision decision = execution.update(update);
    if (decision.done) return update.time;
    for (const StepId step : decision.start)
      running.emplace(update.time + playbook->rules.duration(step), step);
    const Time next_end = running.empty() ? never : running.top().first;
    update = {std::min(next_end, decision.wake.value_or(never))};
    LOOSEN_ASSERT(update.time != never);
    while (!running.empty() && running.top().first == update.time)
      update.finished.push_back(take_least(running).second);
  }
}

}  // namespace

std::shared_ptr<const Playbook> choose_playbook(const Result& result,
                                                const Resumption& resumption) {
  for (const Policy policy : {Policy::greedy, Policy::guided}) {
    auto playbook = std::make_shared<const Playbook>(result, policy, resumption);
    const Time makespan = *std::ranges::max_element(playbook->rules.planned);
    if (playbook->locks.count == 0 || rehearse(playbook) <= makespan) return playbook;
  }
  return std::make_shared<const Playbook>(result, Policy::as_planned, resumption);
}

}  // namespace loosen::dispatch
