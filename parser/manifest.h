#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "parser/source.h"

namespace loosen::parser {

struct ManifestEntry {
  std::string name;
  /// The domain's name in reports.
  std::string group;
  std::string planner;
  std::filesystem::path domain;
  std::filesystem::path problem;
  /// Empty if the planner left none.
  std::filesystem::path plan;
  std::vector<std::string> warnings;
  /// More plans of the same run of the planner. The best valid one of all counts.
  std::vector<std::filesystem::path> other_plans{};
  /// The best quality that is known for the task, and the planner's own seconds.
  std::optional<double> best_known{};
  std::optional<double> runtime{};
};

/// A table with the columns name, domain, problem, plan and optionally planner, best_known and
/// runtime, its paths relative to `folder`. The plan's cell may be blank.
[[nodiscard]] std::vector<ManifestEntry> read_manifest(const Source& source,
                                                       const std::filesystem::path& folder);

/// The runs of a Downward Lab experiment. A run's plan is the finished plan file that states the
/// least cost, or else the last one, or its log if it has no plan file.
[[nodiscard]] std::vector<ManifestEntry> read_lab_experiment(const std::filesystem::path& folder);

}  // namespace loosen::parser
