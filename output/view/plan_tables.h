#pragma once

#include "core/report.h"
#include "output/table.h"
#include "output/view/changes.h"

/// The tables of a plan's page. Each may have no rows.
namespace loosen::output {

/// A row for each figure: before, after, and what it means.
[[nodiscard]] Table figures_table(const Report& report);
/// The steps that were removed, added or given other objects. With `agents`, it goes by those.
[[nodiscard]] Table changes_table(const Report& report, const std::vector<AgentChanges>& agents);
/// The steps with a release time, a deadline, a timed literal or a limit on their duration.
[[nodiscard]] Table time_limits_table(const Report& report);

}  // namespace loosen::output
