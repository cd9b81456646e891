#pragma once

#include <filesystem>

#include "output/run_row.h"

namespace loosen::cli::bench {

/// One method on one plan.
struct Run {
  /// A hash of the files' contents, the method and the options. The build that made the run is in
  /// its outcome.
  std::string key;
  /// The arguments for loosen, without those of the output.
  std::vector<std::string> arguments;
  /// Its names, and the warnings about its row of the manifest. The outcome is not filled in.
  output::RunRow row;
  /// Empty unless the planner left several plans. The first is the one in `arguments`.
  std::vector<std::string> plans{};
};

inline constexpr std::size_t default_megabytes = 4096;

struct Limits {
  /// A process is killed after this long.
  double seconds = 0;
  std::size_t megabytes = 0;
  std::size_t threads = 1;
  /// Whether Slurm is asked for the memory. Only a limit that the user gave is: a cluster may
  /// refuse the default.
  bool reserve_memory = false;
};

struct Experiment {
  Limits limits;
  std::vector<Run> runs;
};

/// A bench folder: experiment.json, and in runs/ and results/ a file for each key. Every file
/// appears whole or not at all, so any number of processes can share the folder, and any of them
/// can be killed.
class Folder {
 public:
  explicit Folder(const std::filesystem::path& path)
      : path_(std::filesystem::absolute(path)), given_path_(path) {}

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// As the user wrote it, for messages.
  [[nodiscard]] const std::filesystem::path& given_path() const { return given_path_; }
  [[nodiscard]] bool has_experiment() const;
  [[nodiscard]] Experiment load() const;
  void save(const Experiment& experiment) const;

  /// Where the run's process writes its JSON result.
  [[nodiscard]] std::filesystem::path result_path(const Run& run) const {
    return path_ / "results" / (run.key + ".json");
  }
  /// The status, figures and warnings of that file; a "crash" if it is no result.
  [[nodiscard]] output::RunRow read_result(const Run& run) const;
  /// The run's names with its outcome, if it has finished. The warnings are those of the outcome.
  [[nodiscard]] std::optional<output::RunRow> find(const Run& run) const;
  void store(const Run& run, const output::RunRow& outcome) const;
  /// Copies the run from a shard's folder, if only that has it.
  void adopt(const Run& run, const Folder& shard) const;
  /// Moves these finished runs of the experiment to superseded/BUILD, which is a bench folder
  /// itself.
  void set_aside(const Experiment& experiment, const std::vector<const Run*>& runs) const;

  [[nodiscard]] std::filesystem::path job_path() const { return path_ / "slurm" / "job.sh"; }

 private:
  [[nodiscard]] std::filesystem::path record_path(const Run& run) const {
    return path_ / "runs" / (run.key + ".json");
  }

  std::filesystem::path path_;
  std::filesystem::path given_path_;
};

}  // namespace loosen::cli::bench
