#pragma once

#include <optional>
#include <string>

#include "core/report.h"
#include "core/statement.h"
#include "output/table.h"

namespace loosen::output {

struct Figures {
  std::size_t steps = 0;
  double cost = 0;
  std::uint64_t ordered_pairs = 0;
  double flex = 0;
  double makespan = 0;
  double sequential_makespan = 0;
  /// As in `--minimize`; empty for a method that computes no bound.
  std::string objective;
  double lower_bound = 0;
  /// The bound is met. Unless `exact`, that holds only for the choices that grounding fixed.
  bool proved = false;
  bool exact = true;
  /// Those choices, where they are known.
  std::vector<std::string> choices;
  /// Not `proved`, but only epsilon gaps lie between the makespan and the bound.
  bool within_epsilon_gaps = false;
  /// The value of the problem's `:metric`.
  std::optional<double> metric{};
  bool metric_maximised = false;
  /// The bound holds for every plan of the task, whatever its steps.
  bool covers_task = false;
  /// For a maximised metric; see `Optimality`.
  std::optional<double> upper_bound{};

  [[nodiscard]] const char* scope() const { return scope_name(covers_task, exact); }
};

/// The planner's plan as it came, before any method.
struct InputFigures {
  /// False if a method has a result only because it mended the plan's times.
  bool valid = true;
  /// These figures are from a check of the plan itself, and not from what a result shows of it.
  bool is_checked = false;
  double cost = 0;
  std::optional<double> metric{};
  bool metric_maximised = false;
  /// Set if the task is temporal and has no `total-cost`, so that this stands for the plan's cost.
  std::optional<double> written_makespan{};
  /// With the run's durations. A run without a result has it only if the plan keeps the run's
  /// rules.
  std::optional<double> makespan{};
  /// False if a method's metric is another measure than the plan's: without durative actions,
  /// `total-time` counts a plan's steps, but is the makespan of a result.
  bool has_metric_of_run = true;
};

[[nodiscard]] Figures figures_of(const Report& report);

/// How one method did on one plan.
struct RunRow {
  std::string name;
  std::string domain;
  std::string planner;
  std::string method;
  /// Equal for plans of one task, which are scored against each other.
  std::string task;
  /// "ok" exactly if there are figures.
  std::string status;
  std::string message;
  std::optional<Figures> figures;
  double seconds = 0;
  double megabytes = 0;
  std::vector<std::string> warnings;
  /// Names the program that made the run; empty if not known.
  std::string build;
  /// A valid plan has these whether or not the run has a result.
  std::optional<InputFigures> input{};
  /// From the manifest: the best quality known for the task, and the planner's own seconds.
  std::optional<double> best_known{};
  std::optional<double> runtime{};
};

/// The method of `bench` that takes a plan as it is written.
inline constexpr const char* as_written_method = "none";

/// A row a run, with every figure.
[[nodiscard]] Table results_table(const std::vector<RunRow>& rows);
/// The same as the `properties` file that Downward Lab's reports read.
/// A failure that points to a fault, and not to a limit or a hard task, is listed under
/// "unexplained_errors".
[[nodiscard]] std::string lab_properties(const std::vector<RunRow>& rows);

}  // namespace loosen::output
