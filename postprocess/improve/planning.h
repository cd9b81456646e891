#pragma once

#include "postprocess/planning/list_scheduler.h"
#include "postprocess/planning/weighted_astar.h"

namespace loosen::improving {

// Every file of this folder is written in the planner's terms.
using namespace planning;

}  // namespace loosen::improving
