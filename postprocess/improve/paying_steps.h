#pragma once

#include "postprocess/improve/planning.h"

namespace loosen::improving {

/// The operators that may be worth taking though the goal does not need them.
struct PayingSteps {
  PayingSteps(const Simulator& simulator, const Pricing& pricing, const OperatorIndex& index);

  [[nodiscard]] bool any() const { return !earning.empty() || !saving.empty(); }

  /// Their own change is below 0, or may be in some state.
  std::vector<OperatorId> earning;
  /// They change something that the price of a step depends on.
  std::vector<OperatorId> saving;
};

}  // namespace loosen::improving
