#pragma once

#include "core/action_space.h"
#include "core/plan.h"
#include "postprocess/planning/simulator.h"

namespace loosen {

/// A plan that the search believes valid.
struct Proposal {
  ActionPlan plan;
  /// One way to run them in parallel.
  Schedule starts;
};

/// For a valid sequence. The function needs the table no more, but refers to the space, and may
/// throw LimitExceeded.
[[nodiscard]] std::function<Proposal()> proposal_for(const planning::Sequence& sequence,
                                                     const operators::Table& table,
                                                     ActionSpace& space);

}  // namespace loosen
