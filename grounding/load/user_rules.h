#pragma once

#include "core/report.h"
#include "grounding/instantiate/ground_plan.h"
#include "grounding/load/problem.h"
#include "grounding/load/stored_rules.h"
#include "parser/plan_syntax.h"

namespace loosen::grounding {

/// What the user demands of a plan beyond the PDDL: the rules of its problem, and what its file
/// says of single steps. Those go by a step's place in the file, so all apply to any plan that is
/// made from the written one.
struct UserRules {
  Problem problem;
  /// Its steps may be left out if they are a plain list: a sequence of instantaneous actions,
  /// numbered from 1, without times or durations. The ground plan then says all about them.
  parser::PlanSyntax written;
  /// These two hold whether or not the steps are left out.
  std::size_t written_size = written.steps.size();
  [[nodiscard]] std::size_t written_number(std::size_t place) const {
    return written.steps.empty() ? place + 1 : written.steps[place].number;
  }

  RulesById by_id{};
  /// False for a stored result that has rules, but not the patterns that they came from. Nobody
  /// can tell what those demand of another action.
  bool knows_all_patterns = true;

  /// Each takes a task whose steps are those of `plan`, and may throw parser::InputError or
  /// LimitExceeded. Durations are for instantaneous steps, and may lower the task's epsilon. A step
  /// that has none is an error.
  void set_durations(const GroundPlan& plan, Task& task) const;
  void constrain(const GroundPlan& plan, Task& task) const;
  /// Both, and `add_due_steps`, for a task of instantaneous steps.
  [[nodiscard]] std::shared_ptr<const Task> completed(const GroundPlan& plan, Task task) const;

  /// By step: nothing if the table, the function or the plan file lacks its action. Not for
  /// durations that come from costs.
  [[nodiscard]] std::vector<std::optional<Time>> known_durations(const GroundPlan& plan) const;
  /// True if the durations are the plan file's, which says nothing of other actions.
  [[nodiscard]] bool knows_only_written_actions() const;
  [[nodiscard]] bool has_durations(LoadOptions::Durations kind) const {
    return problem.options.has_durations(kind);
  }

  /// For `Report::rules`.
  [[nodiscard]] std::optional<std::vector<StatedRule>> stated(const GroundPlan& plan) const;
};

/// Gives the task the deadlines that the plan's steps have from goals.
void add_due_steps(const GroundPlan& plan, Task& task);

/// Steps with a duration follow each other without a gap, however short they are.
void lower_epsilon_to_durations(Task& task);

}  // namespace loosen::grounding
