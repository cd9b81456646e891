#include "dispatch/dispatcher.h"

#include "dispatch/execution.h"
#include "loosen/invariant.h"

namespace loosen {
namespace {

using dispatch::Execution;
using dispatch::Playbook;
using dispatch::Policy;

/// The makespan with the planned durations.
Time rehearse(const std::shared_ptr<const Playbook>& playbook) {
  Execution execution(playbook);
  dispatch::MinHeap<std::pair<Time, StepId>> running;
  for (Update update;;) {
    const Decision decision = execution.update(update);
    if (decision.done) return update.time;
    for (const StepId step : decision.start)
      running.emplace(update.time + playbook->rules.duration(step), step);
    const Time next_end = running.empty() ? never : running.top().first;
    update = {std::min(next_end, decision.wake.value_or(never))};
    LOOSEN_ASSERT(update.time != never);
    while (!running.empty() && running.top().first == update.time)
      update.finished.push_back(dispatch::take_least(running).second);
  }
}

/// The freest policy that loses nothing against the result's own schedule.
std::shared_ptr<const Playbook> choose_playbook(const Result& result) {
  for (const Policy policy : {Policy::greedy, Policy::guided}) {
    auto playbook = std::make_shared<const Playbook>(result, policy);
    const Time makespan = *std::ranges::max_element(playbook->rules.planned);
    if (playbook->locks.count == 0 || rehearse(playbook) <= makespan) return playbook;
  }
  return std::make_shared<const Playbook>(result, Policy::as_planned);
}

const char* why_not_running(StepStatus status) {
  switch (status) {
    case StepStatus::finished:
      return "has already finished";
    case StepStatus::failed:
      return "has already failed";
    case StepStatus::blocked:
      return "is blocked, and never started";
    default:
      return "has not started";
  }
}

void require_possible(const Update& update, const Execution& execution) {
  if (update.time < execution.now()) {
    throw ImpossibleUpdate("time runs backward, from " + format_time(execution.now()) + " to " +
                           format_time(update.time));
  }
  if (to_units(update.time) > max_time_units)
    throw ImpossibleUpdate("the time is past the limit of 10^12");
  const std::vector<std::size_t>& numbers = execution.playbook().numbers;
  std::vector<StepId> steps = update.finished;
  steps.insert(steps.end(), update.failed.begin(), update.failed.end());
  std::sort(steps.begin(), steps.end());
  for (std::size_t place = 0; place < steps.size(); ++place) {
    const StepId step = steps[place];
    if (step >= numbers.size())
      throw ImpossibleUpdate("the result has no step at place " + std::to_string(step));
    const auto refuse = [&](const char* cause) {
      throw ImpossibleUpdate("step " + std::to_string(numbers[step]) + " " + cause);
    };
    if (execution.status(step) != StepStatus::running)
      refuse(why_not_running(execution.status(step)));
    if (place > 0 && steps[place - 1] == step) refuse("is named twice");
  }
}

}  // namespace

Dispatcher::Dispatcher(const Result& result)
    : execution_(std::make_unique<Execution>(choose_playbook(result))) {}
Dispatcher::Dispatcher(Dispatcher&& other) noexcept = default;
Dispatcher& Dispatcher::operator=(Dispatcher&& other) noexcept = default;
Dispatcher::~Dispatcher() = default;

Decision Dispatcher::update(const Update& update) {
  require_possible(update, *execution_);
  return execution_->update(update);
}

StepStatus Dispatcher::status(StepId step) const {
  return execution_->status(step);
}

}  // namespace loosen
