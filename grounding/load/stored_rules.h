#pragma once

#include "core/task.h"
#include "core/warning.h"
#include "grounding/instantiate/ground_plan.h"
#include "parser/plan_syntax.h"

namespace loosen::grounding {

/// The earliest start and the latest end of a step.
struct TimeWindow {
  Time release = 0;
  Time deadline = never;

  friend bool operator==(const TimeWindow&, const TimeWindow&) = default;
};

/// What binds a step by its id, whatever its action becomes. Steps go by their place in the file.
///
/// A stored result lists what its patterns meant for its own steps. Those lists are not taken over
/// where the patterns are known, since a step that is given to another robot has to leave the old
/// robot's rules behind. A window always stays with its step.
struct RulesById {
  /// Empty if no step has one.
  std::vector<TimeWindow> windows;
  std::vector<parser::PlanResource> resources;
  std::vector<parser::PlanExclusion> exclusions;
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  /// True if the file has a window that no pattern gives.
  bool has_own_windows = false;
  /// How many atoms of kind `rule` the patterns alone give the written plan.
  std::size_t pattern_atoms = 0;

  /// Call it after the patterns. The task's steps are those of `plan`, which may have lost some of
  /// the written ones.
  void constrain(const GroundPlan& plan, Task& task) const;
  /// Takes the written plan's task. False if the patterns and the PDDL account for all its rules.
  [[nodiscard]] bool adds_to_patterns(const Task& task) const;
};

/// `plan` has the written steps that ground, and `patterns` are those of rule_files.h. A side file
/// replaces a step's own time only with an entry that spells out its action; otherwise both hold.
[[nodiscard]] RulesById rules_by_id(const GroundPlan& plan, const parser::PlanSyntax& written,
                                    std::span<const parser::SideRule> patterns,
                                    std::vector<Warning>& warnings);

}  // namespace loosen::grounding
