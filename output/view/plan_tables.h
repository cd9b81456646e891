#pragma once

#include "core/report.h"
#include "output/table.h"

/// The tables of a plan's page. Each may have no rows.
namespace loosen::output {

/// A row for each figure: before, after, and what it means.
[[nodiscard]] Table figures_table(const Report& report);
/// The steps that were removed, added or given other objects.
[[nodiscard]] Table changes_table(const Report& report);
/// The steps with a release time, a deadline, a timed literal or a limit on their duration.
[[nodiscard]] Table time_limits_table(const Report& report);

}  // namespace loosen::output
