#pragma once

#include "postprocess/planning/list_scheduler.h"
#include "postprocess/planning/navigator.h"
#include "postprocess/planning/weighted_astar.h"

namespace loosen::improving {

// Every file of this folder is written in the planner's terms.
using namespace planning;

/// A step's place in a sequence.
using Position = std::uint32_t;

}  // namespace loosen::improving
