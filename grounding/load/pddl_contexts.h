#pragma once

#include "core/contexts.h"
#include "grounding/load/input_plan.h"

namespace loosen::grounding {

/// The contexts of a plan of instantaneous steps, which must outlive them. Null where a search has
/// to keep the input's: if another might change the problem's metric, if the plan file carries the
/// conflicts of one context, or if steps last as long as they cost and one resets total-cost, which
/// a `Simulation` does not follow.
[[nodiscard]] std::unique_ptr<Contexts> make_contexts(const InputPlan& input);

}  // namespace loosen::grounding
