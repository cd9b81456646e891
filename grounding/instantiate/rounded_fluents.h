#pragma once

#include "grounding/instantiate/model.h"

namespace loosen::grounding {

/// True if the expression reads ?duration, or one of the `rounded` fluents (by slot).
[[nodiscard]] bool may_be_rounded(const Model& model, Quantity quantity,
                                  const std::vector<bool>& rounded,
                                  bool duration_is_rounded = true);

/// By slot: the fluents that a rounded duration can reach, through ?duration in an effect of these
/// actions.
[[nodiscard]] std::vector<bool> rounded_fluents(const Model& model,
                                                std::span<const GroundAction* const> actions);

}  // namespace loosen::grounding
