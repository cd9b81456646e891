#pragma once

#include "core/task.h"
#include "grounding/instantiate/ground_plan.h"
#include "grounding/load/step_pattern.h"

namespace loosen::grounding {

struct MatchedEntry {
  StepPattern pattern;
  /// Sorted.
  std::vector<StepId> steps;
};

/// Gives a task, whose steps are those of `plan`, the rules of one line of --non-concurrent.
///
/// Two steps must not overlap if they match different entries, or both match the only one, and
/// give the variables that those entries share the same objects. A type that is alone on its line
/// acts as a variable. Each binding gets a rule of its own, such as "apart.txt:3 for rover1".
void forbid_overlaps_of_line(const GroundPlan& plan, std::vector<MatchedEntry> line,
                             const std::string& name, Task& task);

}  // namespace loosen::grounding
