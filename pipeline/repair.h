#pragma once

#include "grounding/load/draft.h"
#include "pipeline/apply.h"
#include "pipeline/options.h"

namespace loosen::pipeline {

/// A valid plan near a broken one, which has been through `with_baseline`.
struct Repaired {
  grounding::InputPlan input;
  CheckedPlan checked;
};

/// By the method's objective if that is the distance, and otherwise the first that is found.
/// Throws NoRepair.
[[nodiscard]] Repaired repaired(const Method& method, const grounding::Draft& broken, Detail detail,
                                const SearchOptions& limits);

}  // namespace loosen::pipeline
