#include "grounding/instantiate/rounded_fluents.h"

#include <cmath>

namespace loosen::grounding {
namespace {

/// True if the duration is one number, which planners can print in full.
bool has_exact_duration(const Model& model, const GroundAction& action) {
  constexpr std::int64_t printed_parts = 1000;
  return std::ranges::any_of(action.duration, [&](const GroundBound& bound) {
    const QuantityNode& value = model.quantities[bound.value];
    if (bound.comparator != parser::Comparator::equal ||
        value.operation != parser::Operation::number)
      return false;
    const double parts = (value.number * Number(printed_parts, 1)).to_double();
    return parts == std::trunc(parts);
  });
}

/// Marks the fluents that the action gives a rounded value. True if one was not marked before.
bool spread_rounding(const Model& model, const GroundAction& action, std::vector<bool>& rounded) {
  const bool duration_is_rounded = !has_exact_duration(model, action);
  bool spread = false;
  for (const Snap& snap : action.snaps) {
    for (const GroundEffect& effect : snap.effects) {
      for (const GroundUpdate& update : effect.updates) {
        const std::uint32_t slot = model.slots[update.fluent];
        if (rounded[slot] || !may_be_rounded(model, update.value, rounded, duration_is_rounded))
          continue;
        rounded[slot] = true;
        spread = true;
      }
    }
  }
  return spread;
}

}  // namespace

bool may_be_rounded(const Model& model, Quantity quantity, const std::vector<bool>& rounded,
                    bool duration_is_rounded) {
  const QuantityNode& node = model.quantities[quantity];
  if (node.operation == parser::Operation::duration) return duration_is_rounded;
  if (node.operation == parser::Operation::fluent)
    return node.first < rounded.size() && rounded[node.first];
  return std::ranges::any_of(model.operands_of(node), [&](Quantity operand) {
    return may_be_rounded(model, operand, rounded, duration_is_rounded);
  });
}

std::vector<bool> rounded_fluents(const Model& model,
                                  std::span<const GroundAction* const> actions) {
  std::vector<bool> rounded(model.initial.values.size());
  for (bool spread = true; spread;) {
    spread = false;
    for (const GroundAction* action : actions)
      spread = spread_rounding(model, *action, rounded) || spread;
  }
  return rounded;
}

}  // namespace loosen::grounding
