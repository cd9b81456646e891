#pragma once

#include "output/view/agents.h"

/// What became of the input's steps, one by one.
namespace loosen::output {

struct StepChange {
  std::size_t number = 0;
  /// The first is empty for an added step, and the second for a removed one.
  std::string before;
  std::string after;
};

/// By id.
[[nodiscard]] std::vector<StepChange> step_changes(const Report& report);

struct AgentChanges {
  /// Empty for the steps that name no agent, which come last.
  std::string agent;
  std::vector<StepChange> changes;
};

/// By name, with the agents whose steps all stay. A step that goes from one to another is listed
/// for both. Empty if nothing has changed.
[[nodiscard]] std::vector<AgentChanges> changes_by_agent(const Report& report,
                                                         const std::vector<ObjectGroup>& agents);

/// Such as "the steps of r2 and r3 stay as they were". Empty if no agent's do.
[[nodiscard]] std::string untouched_text(const std::vector<AgentChanges>& agents);

}  // namespace loosen::output
