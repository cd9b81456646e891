#pragma once

#include "grounding/load/input_plan.h"
#include "grounding/simulate/recording.h"

/// The check that every result passes before it is written.
///
/// It trusts nothing from the method. It starts from the names of the result's actions, grounds
/// them, and runs them in PDDL at the result's times. The order is judged by a task that grounding
/// compiled for those actions, never by one that the method made. A wrong result is a fault of
/// loosen and not of the user's plan, so it throws std::logic_error.
namespace loosen::grounding {

enum class Author : std::uint8_t {
  /// One of loosen's own. Its durations must be the user's, and a temporal result must hold at its
  /// latest times too.
  method,
  /// A program that uses LoadedPlan. It may set durations itself, and need not work out slack.
  caller,
};

struct CheckedResult {
  /// The result's steps.
  GroundPlan plan;
  /// By step, in the run.
  std::vector<double> costs;
  std::optional<double> metric;
  /// If the steps run one after another; not for a temporal plan.
  std::optional<double> sequential_metric{};
  /// By symbol; see `growth_of`.
  std::vector<double> growth{};
};

/// Every linearisation must be valid, and the schedule an execution within the user's constraints.
/// A `recording` gets the run, sorted by time.
[[nodiscard]] CheckedResult check_result(const InputPlan& input, const Solution& solution,
                                         Author author, Recording* recording = nullptr);

/// The schedule must be valid by the rules of PDDL 2.1, keep its own links and pairs, and meet the
/// user's constraints. The other times that the links allow are not all tried;
/// postprocess/temporal/linker.h and swaps.h say why they are valid. `steps` names the solution's
/// actions.
[[nodiscard]] CheckedResult check_result(const InputPlan& input, const Task& steps,
                                         const TemporalSolution& solution, Author author,
                                         Recording* recording = nullptr);

/// The plan's steps with the conflicts that they have in this one sequence, and the user's
/// constraints. The durations and epsilon are those of `timed`.
[[nodiscard]] Task task_as_run(const GroundPlan& plan, const UserRules& rules,
                               const std::vector<StepId>& sequence, const Task& timed);

}  // namespace loosen::grounding
