#pragma once

#include "loosen/core/contexts.h"
#include "loosen/grounding/load/input_plan.h"

namespace loosen::grounding {

/// The contexts of a plan of instantaneous steps, which must outlive them. Null if steps last as
/// long as they cost and one resets total-cost, which a `Simulation` does not follow.
[[nodiscard]] std::unique_ptr<Contexts> make_contexts(const InputPlan& input);

}  // namespace loosen::grounding
