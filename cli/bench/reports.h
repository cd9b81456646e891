#pragma once

#include <array>

#include "cli/bench/experiment.h"
#include "cli/console.h"

namespace loosen::cli::bench {

inline constexpr std::array report_names{"results.csv", "properties", "tables.md", "tables.tex",
                                         "report.html"};

/// The run's row with its outcome and all its warnings; the status is "missing" if it has not
/// finished.
[[nodiscard]] output::RunRow row_of(const Run& run, const Folder& folder);

/// Writes the files of `report_names` and the figures, and prints a summary.
void write_reports(const Experiment& experiment, const std::vector<output::RunRow>& rows,
                   const Folder& folder, Console& console);

/// Prints the runs' warnings, each once, and warns if the runs are by several builds.
void print_warnings(const std::vector<output::RunRow>& rows, Console& console);

}  // namespace loosen::cli::bench
