#pragma once

#include <exception>

#include "core/cutoff.h"
#include "core/states.h"
#include "core/validation.h"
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
/// A valid plan for the task, as near to the given one as it can find. That may be invalid in any
/// way, or empty; a valid one comes back as it is. With another `options.minimize` than the
/// distance, it goes on as `improve` does. Throws NoRepair.
[[nodiscard]] Result repair(Inputs inputs, const Options& options = {});
/// The same for any `Method::command`.
[[nodiscard]] Result run_command(std::string_view command, Inputs inputs,
                                 const Options& options = {});

/// Throws InvalidPlan unless the plan is valid, at its own times if it has any.
Validation validate(const Inputs& inputs, const Options& options = {});

/// What each step changes, up to `options.after` or `options.at`, and the problem that is left
/// then. The plan need not reach the goal. If a step fails before that moment, it throws
/// InvalidPlan; but without either option it gives the run so far, with its `failure`.
[[nodiscard]] States states(const Inputs& inputs, const Options& options = {});

/// A JSON result, unchanged, once it has been checked against its task. Its bound is not proved
/// again. If its figures are not those of the task, it gets the right ones, no bound, and a
/// warning. Any other plan is given in its own order, at its own times. Of the options, only
/// `detail` and those for warnings count. Throws InvalidPlan as `validate` does.
[[nodiscard]] Result show(const Inputs& inputs, const Options& options = {});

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
