#pragma once

#include "output/run_row.h"

/// The runs of an experiment that have no result, by cause. A cause is a status.
namespace loosen::output::scoring {

/// A row a cause, the most frequent first. It has no rows if every run has a result.
[[nodiscard]] Table cause_table(const std::vector<RunRow>& rows);

/// A table for each of those causes, which names the plans.
[[nodiscard]] std::vector<Table> tables_of_failed_plans(const std::vector<RunRow>& rows);

}  // namespace loosen::output::scoring
