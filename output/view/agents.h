#pragma once

#include "core/report.h"

/// Who does the work of a plan. PDDL does not say, so this is a guess from the plan's structure,
/// and it decides only how the plan is shown.
///
/// The candidates are the types and, for objects without one, the argument positions that share
/// objects. Three things tell agents from other objects. A step names one agent of a kind, whereas
/// it goes from one place to another, or from one number to the next. An agent moves, or it has a
/// state and works again and again; a colour has no state, and cargo is handled a few times, always
/// by something else. And most steps have an agent. So of the candidates that pass the first two
/// tests, the one that adds the most steps is taken, and then the next. At a tie the one
/// with fewer objects wins.
namespace loosen::output {

/// An object, with the steps that name it by their start.
struct Participant {
  std::string name;
  std::vector<StepId> steps;
};

struct ObjectGroup {
  /// Empty for objects without a type.
  std::string type;
  /// By name.
  std::vector<Participant> members;
  /// The task's other objects of this kind, which no step names.
  std::vector<std::string> idle{};
};

/// The candidates.
[[nodiscard]] std::vector<ObjectGroup> object_groups(const Report& report);

/// The groups that are agents, most active first. Empty if the plan has none.
[[nodiscard]] std::vector<ObjectGroup> find_agents(const Report& report);

/// For how long at least one of the steps runs. They are sorted by start.
[[nodiscard]] Time busy_time(const Report& report, const std::vector<StepId>& steps);

}  // namespace loosen::output
