#pragma once

#include "grounding/load/draft.h"

namespace loosen::grounding {

/// One run of a written plan, as far as it goes. The goal and the user's rules do not matter to it.
///
/// A temporal plan runs at its times. So do instantaneous steps, unless they have none, or some
/// that conflict would overlap. They then run as early as their order allows. They have their
/// effects at their ends.
struct DraftRun {
  Recording recording;
  /// By step.
  Schedule starts;
  /// What has stopped the run.
  std::optional<InvalidPlan> failure;
  /// The run is whole up to this time: nothing that is missing from it would have come earlier.
  Time known_until = never;
};

/// Throws InvalidPlan only if the plan has no order to run in.
[[nodiscard]] DraftRun run_draft(const Draft& draft);

}  // namespace loosen::grounding
