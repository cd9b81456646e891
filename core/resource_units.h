#pragma once

#include "core/plan.h"

namespace loosen {

/// The solution's task with each step tied to one unit of each resource that it holds, as the
/// schedule allows. A unit is an atom that its steps access exclusively, and the steps hold no
/// resource any more.
///
/// A capacity binds a whole set of steps, but an executor looks at orderings and pairs. Steps of
/// one unit never overlap, so no more run at once than there are units, however long each takes.
/// The schedule stays an execution: taken by start, a step always finds a free unit, or more steps
/// than the capacity would be running at that moment.
[[nodiscard]] Task with_resource_units(const Solution& solution);

}  // namespace loosen
