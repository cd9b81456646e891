#pragma once

#include "output/view/lanes.h"
#include "output/view/plan_view.h"
#include "output/view/svg_canvas.h"

namespace loosen::output {

/// A Gantt chart that cannot be zoomed. So that each step can be seen, a long one goes on in
/// further strips, as the lines of a score do. A bar's tooltip says what binds its step.
void draw_gantt(const PlanView& view, const LaneSet& lanes, SvgCanvas& canvas);

}  // namespace loosen::output
