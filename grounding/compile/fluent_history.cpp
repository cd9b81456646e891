#include "grounding/compile/fluent_history.h"

#include "grounding/instantiate/arithmetic.h"

namespace loosen::grounding {

void FluentHistory::add(StepId step, std::uint32_t position, const Change& change) {
  const Number value = updated(value_after(updates_.size()), change.assignment, change.value);
  // A step's updates of one fluent are all resets, or none is.
  const bool is_reset = !is_additive(change.assignment);
  if (updates_.empty() || updates_.back().step != step)
    updates_.push_back({step, position, is_reset});
  Update& update = updates_.back();
  update.amount = is_reset ? value : updated(update.amount, change.assignment, change.value);
  update.value_after = value;
  if (is_reset && change.assignment != parser::Assignment::assign) is_ever_scaled_ = true;
}

std::size_t FluentHistory::count_before(std::uint32_t position) const {
  return std::ranges::lower_bound(updates_, position, {}, &Update::position) - updates_.begin();
}

}  // namespace loosen::grounding
