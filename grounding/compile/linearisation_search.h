#pragma once

#include "core/plan.h"
#include "grounding/compile/components.h"

namespace loosen::grounding {

/// What all the linearisations of a component's steps have shown.
struct Linearisations {
  /// The plan's order among those steps, in the plan's ids.
  std::vector<Arc> arcs;
  /// One that fails, if there is one. The rest is then incomplete.
  std::optional<std::vector<StepId>> failing;
  /// By step of the component: the effects that fire in some, and those that fire in all. Sorted.
  std::vector<std::vector<std::uint32_t>> may_fire;
  std::vector<std::vector<std::uint32_t>> must_fire;
};

/// Tries every order of the component's steps that `ordered` allows, each pair of a prefix and its
/// state once. Exponential in the worst case, as the question is co-NP-hard. Throws LimitExceeded.
[[nodiscard]] Linearisations search_linearisations(const GroundPlan& plan,
                                                   const ParallelPlan& ordered,
                                                   const Component& component);

}  // namespace loosen::grounding
