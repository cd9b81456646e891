#pragma once

#include "core/action_space.h"
#include "grounding/instantiate/ground_task.h"
#include "grounding/load_options.h"

namespace loosen::grounding {

/// Asks the user's function about as many of `actions`, from the first, as the scope has time for,
/// and gives their number. The function may be as slow as a motion planner, and remembers its
/// answers, so a table of just those actions never has to wait for it.
[[nodiscard]] std::size_t ask_while_there_is_time(const DurationFunction& ask,
                                                  const GroundTask& task,
                                                  std::span<const ActionId> actions,
                                                  const TableScope& scope);

}  // namespace loosen::grounding
