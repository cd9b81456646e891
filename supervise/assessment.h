#pragma once

#include "supervise/course.h"

namespace loosen::supervise {

/// The run as it is `now`, by what has started and finished alone. Of a `Trouble`, it sets the
/// first five members. It notes in `goals` which deadlines have been missed.
[[nodiscard]] Trouble assess(Course& course, std::vector<LiveGoal>& goals, Time now,
                             Outlook outlook);

/// A step that has started in the present leg or has been carried into it, and has not finished.
[[nodiscard]] LiveStep begun_step(const Course& course, const grounding::World& world, StepId step);

/// When the running step is overdue.
[[nodiscard]] Time overdue_time(const Record& record);

/// Applies the effects of a cancelled step that has finished after all.
void finish_cancelled(LiveStep step, Time now, const Mission& mission,
                      grounding::Situation& situation);

}  // namespace loosen::supervise
