#include "dispatch/dispatcher.h"

#include "dispatch/execution.h"
#include "dispatch/rehearsal.h"
#include "dispatch/update_check.h"

namespace loosen {

Dispatcher::Dispatcher(const Result& result)
    : execution_(std::make_unique<dispatch::Execution>(dispatch::choose_playbook(result))) {}
Dispatcher::Dispatcher(Dispatcher&& other) noexcept = default;
Dispatcher& Dispatcher::operator=(Dispatcher&& other) noexcept = default;
Dispatcher::~Dispatcher() = default;

Decision Dispatcher::update(const Update& update) {
  const std::vector<std::size_t>& numbers = execution_->playbook().numbers;
  std::vector<StepId> ended = update.finished;
  ended.insert(ended.end(), update.failed.begin(), update.failed.end());
  dispatch::require_possible(
      update.time, std::move(ended),
      {execution_->now(), numbers.size(), [&](StepId step) { return status(step); },
       [&](StepId step) { return numbers[step]; }});
  return execution_->update(update);
}

StepStatus Dispatcher::status(StepId step) const {
  return execution_->status(step);
}

}  // namespace loosen
