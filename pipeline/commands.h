#pragma once

#include <exception>

#include "core/cutoff.h"
#include "pipeline/plan.h"

/// A function for each command that works on one plan. Each loads the plan, and so throws as
/// `Plan::load` does.
namespace loosen {

/// Removes the orderings that the plan does not need, by `options.method` or `options.minimize`.
[[nodiscard]] Result deorder(Inputs inputs, const Options& options = {});
/// Searches all valid orders for the least `options.minimize`, by default the makespan.
[[nodiscard]] Result reorder(Inputs inputs, const Options& options = {});
/// The shortest execution of the order as given.
[[nodiscard]] Result schedule(Inputs inputs, const Options& options = {});
/// Searches for a plan with other steps and a better `options.minimize`. The default is the
/// problem's metric, or without one the makespan.
[[nodiscard]] Result improve(Inputs inputs, const Options& options = {});
/// The same for any `Method::command`.
[[nodiscard]] Result run_command(std::string_view command, Inputs inputs,
                                 const Options& options = {});

struct Validation {
  std::size_t steps = 0;
  /// As `Plan::format`.
  std::string format;
  /// The value of the problem's `:metric`.
  std::optional<double> metric;
  std::vector<std::string> warnings;
  bool metric_maximised = false;
  /// The sum of the steps' costs, or their number unless `has_total_cost`.
  double cost = 0;
  Time makespan = 0;
  /// Some action changes `total-cost`.
  bool has_total_cost = false;
  /// The task has durative actions or timed literals, whether or not the plan uses them.
  bool is_temporal_task = false;
  /// For any other task: the metric with the number of steps as its `total-time`, as in VAL.
  std::optional<double> counted_metric{};
  /// The plan is temporal, and leaves out a time or a duration, which loosen had to choose.
  bool lacks_times = false;
};

/// Throws InvalidPlan unless the plan is valid, at its own times if it has any.
Validation validate(const Inputs& inputs, const Options& options = {});

/// A JSON result as it is, for a `Dispatcher`: checked against its task, with the conflicts that
/// the PDDL gives it, and with its own durations unless the options give others. It claims no
/// optimality, and a temporal one has no critical path. Any other plan is
/// deordered. Throws InvalidPlan as `validate` does.
[[nodiscard]] Result load_result(const Inputs& inputs, const Options& options = {});

/// How one method did.
struct Attempt {
  const Method* method = nullptr;
  /// Exactly one of these two is set.
  std::optional<Result> result;
  std::exception_ptr error;
  Seconds time{};
  Cutoff cutoff{};
};

/// Runs each of `chosen`, or if that is empty all of `methods()` that suit the plan. Pruning and
/// each method get the whole time limit.
[[nodiscard]] std::vector<Attempt> compare(const Inputs& inputs, const Options& options = {},
                                           std::vector<const Method*> chosen = {});

}  // namespace loosen
