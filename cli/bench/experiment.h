#pragma once

#include <filesystem>

#include "loosen/output/run_row.h"

namespace loosen::cli::bench {

/// One method on one plan.
struct Run {
  /// A hash of everything that the result depends on: the files' contents, the options and the program's version.
  std::string key;
  /// The arguments for loosen, without those of the output.
  std::vector<std::string> arguments;
  /// Its names; the outcome is not filled in.
  output::RunRow row;
};

struct Limits {
  /// A process is killed after this long.
  double seconds = 0;
  std::size_t megabytes = 0;
  std::size_t threads = 1;
};

struct Experiment {
  Limits limits;
  std::vector<Run> runs;
};

/// A bench folder: experiment.json, and in runs/ and results/ a file for each key. Every file appears whole or not
/// at all, so any number of processes can share the folder, and any of them can be killed.
class Folder {
 public:
  explicit Folder(const std::filesystem::path& path) : path_(std::filesystem::absolute(path)) {}

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] bool has_experiment() const;
  [[nodiscard]] Experiment load() const;
  void save(const Experiment& experiment) const;

  /// Where the run's process writes its JSON result.
  [[nodiscard]] std::filesystem::path result_path(const Run& run) const {
    return path_ / "results" / (run.key + ".json");
  }
  /// The figures in that file, if it is a result.
  [[nodiscard]] std::optional<output::Figures> read_result(const Run& run) const;
  /// The run's row with its outcome, if it has finished.
  [[nodiscard]] std::optional<output::RunRow> find(const Run& run) const;
  void store(const Run& run, const output::RunRow& outcome) const;
  /// Copies the run from a shard's folder, if only that has it.
  void adopt(const Run& run, const Folder& shard) const;

 private:
  [[nodiscard]] std::filesystem::path record_path(const Run& run) const { return path_ / "runs" / (run.key + ".json"); }

  std::filesystem::path path_;
};

}  // namespace loosen::cli::bench
