#pragma once

#include "core/report.h"
#include "output/run_row.h"

/// A result in plain words, for a reader who did not run it.
namespace loosen::output {

/// The legend of a chart's marks.
inline constexpr const char* critical_key = "critical: it cannot start later";
inline constexpr const char* chain_key = "the chain that sets the length";
inline constexpr const char* slack_key = "slack: how much later it could end";
inline constexpr const char* altered_key = "given other objects";
inline constexpr const char* added_key = "added step";
inline constexpr const char* limit_key = "the earliest or latest time for a step";

inline constexpr const char* busy_meaning =
    "Busy is the share of the time in which a step that names the object runs. A step that names "
    "several is in the lane of each.";
inline constexpr const char* block_meaning =
    "A block, such as B1, is a group of steps that stays whole: run in sequence, no other step "
    "comes between them.";
inline constexpr const char* limits_meaning =
    "A release time is the earliest start, and a deadline the latest end. The plan stays valid if "
    "the steps here last as stated, whatever the others take.";
inline constexpr const char* constraints_meaning =
    "An execution has to keep these beside the orderings. A gap is the least time between two "
    "steps. Steps on different sides of a | must not overlap.";

/// What its method minimises, if that is a search.
[[nodiscard]] std::optional<Objective> objective_of(const Report& report);
/// What its method has done, such as "reordered".
[[nodiscard]] std::string deed_of(const Report& report);
/// The plans among which a search's bound holds, such as " among all orders of these steps".
[[nodiscard]] std::string bound_scope(const Report& report);

/// The value of a result that has `optimality`, by its objective.
[[nodiscard]] double objective_value(const Report& report);
/// How far the lower bound of such a result is below that value, as a share of it.
[[nodiscard]] double optimality_gap(const Report& report);
/// What a bound that covers the task says of that value, such as "at most 6% above the optimum,
/// which is at least 200".
[[nodiscard]] std::string task_verdict(const Report& report, bool is_rounded = false);

/// Such as "toy-car".
[[nodiscard]] std::string account_title(const Report& report);
/// Such as "A parallel plan in the domain car, by the method prf".
[[nodiscard]] std::string account_subtitle(const Report& report);

/// The inputs, the durations and the side files, as far as the result knows them.
[[nodiscard]] std::vector<Statement> input_facts(const Report& report);

/// What became of the input's steps.
struct StepChanges {
  explicit StepChanges(const Report& report);

  [[nodiscard]] bool any() const { return altered + added + removed > 0; }

  /// They have other arguments.
  std::size_t altered = 0;
  std::size_t added = 0;
  std::size_t removed = 0;
};

/// Such as "3 steps given other objects and 1 removed".
[[nodiscard]] std::string changes_text(const Report& report);

/// A result that was described without its input is compared with its steps in sequence.
[[nodiscard]] Time input_makespan_of(const Report& report);
[[nodiscard]] std::size_t input_step_count(const Report& report);
/// Whether the result knows the steps of its input.
[[nodiscard]] bool has_input_steps(const Report& report);
[[nodiscard]] double input_cost_of(const Report& report);

/// Such as "55%". Only 0 and 1 themselves are 0% and 100%.
[[nodiscard]] std::string percent_text(double share);

}  // namespace loosen::output
