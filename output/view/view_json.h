#pragma once

#include "output/view/lanes.h"
#include "output/view/plan_view.h"

namespace loosen::output {

/// What the page's script needs beside the JSON result; see assets/plan_model.js. It is no format:
/// a page carries the script that reads it.
[[nodiscard]] std::string view_json(const PlanView& view, const std::vector<LaneSet>& lane_sets);

}  // namespace loosen::output
