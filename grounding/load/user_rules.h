#pragma once

#include "loosen/core/warning.h"
#include "loosen/grounding/instantiate/ground_plan.h"
#include "loosen/grounding/load_options.h"
#include "loosen/parser/plan_syntax.h"

namespace loosen::grounding {

/// What the user demands beyond the PDDL, in options, side files and the plan file. The rules go by
/// the names of actions and by a step's place in the file, so they apply to any plan that is made
/// from the written one.
struct UserRules {
  LoadOptions options;
  /// Its steps may be left out if they are a plain list: a sequence of instantaneous actions,
  /// numbered from 1, without times or durations. The ground plan then says all about them.
  parser::PlanSyntax written;
  Time epsilon = default_epsilon;
  /// These two hold whether or not the steps are left out.
  std::size_t written_size = written.steps.size();
  [[nodiscard]] std::size_t written_number(std::size_t place) const {
    return written.steps.empty() ? place + 1 : written.steps[place].number;
  }

  /// Each takes a task whose steps are those of `plan`, and may throw parser::InputError or
  /// LimitExceeded. Durations are for instantaneous steps, and may lower the task's epsilon.
  void set_durations(const GroundPlan& plan, Task& task, std::vector<Warning>& warnings) const;
  void constrain(const GroundPlan& plan, Task& task, std::vector<Warning>& warnings) const;
  /// True if the durations are the plan file's, and not all 1.
  [[nodiscard]] bool knows_only_written_actions() const;
  /// By step: false if the durations come from a table, a function or the plan file, that lacks its
  /// action.
  [[nodiscard]] std::vector<bool> known_durations(const GroundPlan& plan) const;
  /// `set_durations` and `constrain`, for a task of instantaneous steps.
  [[nodiscard]] std::shared_ptr<const Task> completed(const GroundPlan& plan, Task task,
                                                      std::vector<Warning>& warnings) const;

  [[nodiscard]] bool has_durations(LoadOptions::Durations kind) const {
    const auto* chosen = std::get_if<LoadOptions::Durations>(&options.durations);
    return !options.durations_of && chosen != nullptr && *chosen == kind;
  }
};

void append_warnings(const std::vector<std::string>& texts, bool drop_constraints,
                     std::vector<Warning>& warnings);

}  // namespace loosen::grounding
