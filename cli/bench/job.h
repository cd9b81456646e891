#pragma once

#include <memory>

#include "cli/bench/child.h"
#include "cli/bench/experiment.h"
#include "cli/bench/process.h"

namespace loosen::cli::bench {

/// The check of a plan gets at least this long, and at least the default memory.
inline constexpr double least_check_seconds = 60;

/// What all the jobs of an experiment share.
struct JobSetting {
  /// The file to start, and the name that it goes by.
  std::string program;
  std::string name;
  Limits limits;
  const Folder* folder;
  Console* console;
};

/// One run in progress, as one process after another.
///
/// First each of the planner's plans is checked, apart from the method and from its limits, so that
/// nothing which befalls the method can reach the planner's score. The method then runs on the best
/// valid plan. If it has no result, or is "none", that plan is measured as it is.
class Job {
 public:
  Job(const Run& run, const JobSetting& setting);

  [[nodiscard]] const Run& run() const { return *run_; }
  /// For poll.
  [[nodiscard]] int descriptor() const { return process_->descriptor(); }
  [[nodiscard]] double seconds_left() const { return most_seconds_ - process_->seconds(); }
  void kill_if_late();
  /// Reads what the process has written, and starts the next if it has ended. True once the run is
  /// over.
  bool advance();
  [[nodiscard]] const output::RunRow& outcome() const { return outcome_; }

 private:
  void start(Role role, std::size_t plan);
  [[nodiscard]] Verdict verdict_of(const Process::Ending& ending) const;
  [[nodiscard]] output::RunRow finish_process();
  /// Each is true if the run is over.
  bool after_check(output::RunRow check);
  bool after_method(output::RunRow outcome);
  void after_measure(output::RunRow measured);
  void set_outcome(output::RunRow outcome);
  [[nodiscard]] bool is_only_measured() const {
    return run_->row.method == output::as_written_method;
  }

  const Run* run_;
  const JobSetting* setting_;
  Role role_ = Role::check;
  std::unique_ptr<Process> process_;
  double most_seconds_ = 0;
  bool is_killed_ = false;
  /// By plan.
  std::vector<output::RunRow> checks_;
  std::size_t chosen_ = 0;
  output::RunRow outcome_;
};

}  // namespace loosen::cli::bench
