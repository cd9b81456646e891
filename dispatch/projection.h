#pragma once

#include "dispatch/playbook.h"

namespace loosen::dispatch {

/// When each point will happen if all goes as planned from `now` on, and rivals keep their planned
/// turns. `times` is by point, and has `never` for those that are to be worked out. Linear.
[[nodiscard]] std::vector<Time> projected_times(const Playbook& playbook, std::vector<Time> times,
                                                Time now);

}  // namespace loosen::dispatch
