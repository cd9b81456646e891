#pragma once

#include "output/view/lanes.h"
#include "output/view/plan_view.h"
#include "output/view/svg_canvas.h"

namespace loosen::output {

/// A Gantt chart that cannot be zoomed. So that each step can be seen, a long one goes on in
/// further strips, as the lines of a score do. A bar's tooltip says what binds its step.
void draw_gantt(const PlanView& view, const LaneSet& lanes, SvgCanvas& canvas);

/// For the top right corner of a bar: a plus if its step is added, and a triangle if it has other
/// objects. Shapes stay apart on grey paper.
[[nodiscard]] std::string change_mark(bool is_added, double right, double top, double room);

}  // namespace loosen::output
