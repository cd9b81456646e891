#pragma once

#include "loosen/output/run_row.h"

namespace loosen::output {

/// Coverage, proofs, IPC quality scores and means: by method, by planner and method, and by domain, planner and method.
/// A run scores the best value of any run on its task over its own, and zero without a result.
[[nodiscard]] std::vector<Table> score_tables(const std::vector<RunRow>& rows);

/// Those tables, with cactus and scatter plots and the runs that failed.
[[nodiscard]] std::string score_report(const std::vector<RunRow>& rows);

}  // namespace loosen::output
