#pragma once

#include "grounding/load/input_plan.h"

namespace loosen::grounding {

struct WorldState {
  Facts facts;
  Values values;
};

/// Calls `visit` on each true atom of a basic predicate, with a null value, and on each function
/// that has a value; static ones too. Linear in the task.
void for_each_in_state(const GroundPlan& plan, const State& state,
                       const std::function<void(Tuple, const Number*)>& visit);

[[nodiscard]] WorldState world_state(const GroundPlan& plan, const State& state);

/// By symbol: how far these values of a function's fluents are above the initial ones, summed.
/// Empty without fluents.
[[nodiscard]] std::vector<double> growth_of(const GroundPlan& plan,
                                            const std::vector<Number>& values);

/// The state after the first points of some trace of the plan, such as that of `action_plan`. They
/// must end a happening. Throws InvalidPlan if they do not run.
[[nodiscard]] WorldState state_after(const InputPlan& input, std::span<const Event> prefix);

}  // namespace loosen::grounding
