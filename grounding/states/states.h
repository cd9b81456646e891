#pragma once

#include "core/states.h"
#include "grounding/load/draft.h"

namespace loosen::grounding {

/// Where a run is cut. With neither, that is after its last step.
struct Cut {
  /// Just after the step with this id has ended. The plan must have it.
  std::optional<std::size_t> after;
  /// At this time: what ends then has ended, and what starts then has not started.
  std::optional<Time> at;
};

/// Linear in the task and the plan. Throws InvalidPlan if the plan fails before a cut that is asked
/// for. `problem` is the text that the draft's task was read from.
[[nodiscard]] States states_of(const Draft& draft, Cut cut, const parser::Source& problem);

}  // namespace loosen::grounding
