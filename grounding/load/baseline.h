#pragma once

#include "grounding/load/draft.h"

/// The steps with which those of a changed plan are paired, for their ids and for what a result
/// says has changed.
namespace loosen::grounding {

struct OldStep {
  /// Its action means nothing unless it `is_known`.
  GroundStep step;
  bool is_known = true;
  /// A schema and its objects, with `unknown_name` where the task has none. Empty if no action has
  /// its name and as many parameters.
  std::vector<std::uint32_t> call;
  /// Its text, start, duration and cost.
  ReportStep shown;
  /// It has a release time or a deadline.
  bool has_window = false;

  static constexpr std::uint32_t unknown_name = UINT32_MAX;
};

struct Baseline {
  std::vector<OldStep> steps;
};

[[nodiscard]] Baseline baseline_of(const InputPlan& input);

/// Readies a written plan that may be broken for `changed_input`: its history gets a baseline of
/// all its steps, and figures. It cannot be run, so a step is taken to cost and to last as it would
/// in the initial state, unless the file says how long. Without times the steps follow each other.
[[nodiscard]] Draft with_baseline(Draft draft);

/// The steps of such a draft that name an action, in the order in which it would run them.
[[nodiscard]] ActionPlan action_plan(const Draft& draft);
[[nodiscard]] operators::OldPlan old_plan(const Baseline& baseline);

}  // namespace loosen::grounding
