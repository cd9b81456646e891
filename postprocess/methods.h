#pragma once

#include <span>
#include <string_view>

#include "core/temporal_plan.h"
#include "postprocess/search_options.h"

namespace loosen {

struct Method {
  std::string_view name;
  /// The command that runs it.
  std::string_view command;
  /// Empty for the polynomial methods, which `deorder --method` chooses by name.
  std::optional<Objective> minimizes;
  std::string_view summary;
  /// Takes a valid plan. Throws NoSchedule if it cannot meet the task's deadlines.
  Solution (*run)(const ParallelPlan&, const SearchOptions&);
  /// Null if the method has no meaning for a temporal plan.
  TemporalSolution (*run_temporal)(const TemporalPlan&, const SearchOptions&) = nullptr;
  /// True if it takes a partial order in one of its linearisations, and so may add orderings.
  bool needs_sequence = false;
};

/// Those that keep the plan's steps.
[[nodiscard]] std::span<const Method> methods();
/// Those of `improve`, which run only when named. They need the PDDL task and so `Plan::run`; their
/// own `run` only reorders.
[[nodiscard]] std::span<const Method> improving_methods();
/// From either list. Null if there is none of that name.
[[nodiscard]] const Method* find_method(std::string_view name);

}  // namespace loosen
