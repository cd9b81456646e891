#pragma once

#include "output/run_row.h"

/// What a reader should know before trusting a table of runs.
namespace loosen::output {

/// The runs that share a warning, an error or a build.
struct Tally {
  std::string text;
  std::size_t runs = 0;
  /// Such as "car/p1 (lama, prf)".
  std::string first_run;
};

/// Each in the order of its first run.
[[nodiscard]] std::vector<Tally> tally_warnings(const std::vector<RunRow>& rows);
[[nodiscard]] std::vector<Tally> tally_errors(const std::vector<RunRow>& rows);
[[nodiscard]] std::vector<Tally> tally_builds(const std::vector<RunRow>& rows);

/// A table of the warnings if there are any, and one of the builds if there are several.
[[nodiscard]] std::vector<Table> caveat_tables(const std::vector<RunRow>& rows);

}  // namespace loosen::output
