#pragma once

#include "core/start_rules.h"

/// How to start the steps of a result so that it survives delay, and how much it then survives.
///
/// A wait holds whatever the durations, since the executor keeps it. A demand, such as "the mending
/// ends before the match does", and a limit hold only for some. Each has an *anchor*: the start of
/// the step that a demand leads to, or the origin. Its *cone* is the points that are planned after
/// the anchor and that can hold up its source.
///
/// Two things shut a cone off from the rest of the plan. The rivals of its steps keep their turns.
/// And for each edge that enters it from an earlier point, the anchor also waits for that point,
/// for the edge's length or for their planned distance, whichever is less. A delay outside the cone
/// then moves the anchor at least as far as anything in it. These waits hold at the planned times
/// and lead forward, so they lengthen no plan and close no cycle. Anchors are taken from the last
/// back, so a cone has all its waits by then.
///
/// What can still break a demand is a path inside the cone that grows, or the anchor's own step
/// ending early. Each path has a *margin*, by which it may grow, and a *weight*: the durations on
/// it, with that of the anchor's step. A step gets the share of its duration that is the least
/// margin over the greatest weight of the paths through it. The shares on any one path then add up
/// to at most its margin, so all steps can use their room at once.
namespace loosen {

/// The rules of `stated_rules`, in order, and with those waits. A demand that they ensure is gone.
/// The first `running` steps have started at time 0, so no wait can ensure a demand on their ends.
[[nodiscard]] StartRules start_rules(const Report& report, Turns turns = Turns::open,
                                     std::size_t running = 0);

/// The same for an executor that cannot time an end, even if they lengthen the plan: each step
/// waits at its start for what its end demands. That implies the demand, so it allows no new
/// execution. The demands stay if some steps have to overlap, or if a limit would be missed.
[[nodiscard]] StartRules start_rules_for_any_durations(const Report& report);

/// It takes no time for a result without limits and demands.
[[nodiscard]] Delay delay_of(const Report& report);

/// Leaves these steps no room at all. They are sorted.
void pin_durations(const std::vector<StepId>& steps, Report& report);

}  // namespace loosen
