#include "loosen/grounding/compile/fluent_history.h"

#include "loosen/grounding/instantiate/arithmetic.h"

namespace loosen::grounding {

void FluentHistory::add(StepId step, std::uint32_t position, const Change& change) {
  Number value = updated(value_before(updates_.size()), change.assignment, change.value);
  // A step's updates of one fluent are all resets, or none is.
  if (!updates_.empty() && updates_.back().step == step) {
    updates_.back().value_after = std::move(value);
    return;
  }
  const bool is_reset = !is_additive(change.assignment);
  if (is_reset) resets_.push_back(updates_.size());
  updates_.push_back({step, position, is_reset, std::move(value)});
}

FluentHistory::Epoch FluentHistory::epoch_at(std::uint32_t position) const {
  const std::size_t next =
      std::ranges::lower_bound(updates_, position, {}, &Update::position) - updates_.begin();
  const auto reset = std::ranges::lower_bound(resets_, next);
  return {.first = reset == resets_.begin() ? 0 : *std::prev(reset) + 1,
          .next = next,
          .last = reset == resets_.end() ? updates_.size() : *reset};
}

void append_changing_fluents(const GroundPlan& plan, Quantity quantity,
                             std::vector<Atom>& fluents) {
  const QuantityNode& node = plan.model().quantities[quantity];
  if (node.fluent && plan.writes(*node.fluent)) fluents.push_back(*node.fluent);
  for (const Quantity operand : plan.model().operands_of(node))
    append_changing_fluents(plan, operand, fluents);
}

}  // namespace loosen::grounding
