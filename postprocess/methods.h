#pragma once

#include "core/method_traits.h"
#include "core/temporal_plan.h"
#include "postprocess/search_options.h"

namespace loosen {

struct Method : MethodTraits {
  /// Takes a valid plan. Throws NoSchedule if it cannot meet the task's deadlines. Null if the
  /// method changes steps, which takes the PDDL task and so `Plan::run`.
  Solution (*run)(const ParallelPlan&, const SearchOptions&) = nullptr;
  /// Also null if the method has no meaning for a temporal plan.
  TemporalSolution (*run_temporal)(const TemporalPlan&, const SearchOptions&) = nullptr;
};

/// Those that keep the plan's steps.
[[nodiscard]] std::span<const Method> methods();
/// Those, and then the ones that change steps.
[[nodiscard]] std::span<const Method> all_methods();
/// Null if there is none of that name.
[[nodiscard]] const Method* find_method(std::string_view name);

}  // namespace loosen
