#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parser/source.h"

namespace loosen::parser {

/// The part of a planner's JSON that holds the plan.
struct SolverAnswer {
  /// A plan file or a planner's log, named after the answer and its field.
  Source text;
  /// True if the text is only the planner's output, since the answer has no plan file.
  bool is_log = false;
  std::vector<std::string> warnings;
  /// For the summary.
  std::string format;
};

/// Reads the JSON of Kairos, of the top-k planners, and of solver.planning.domains in its first
/// form (`result.plan`), its present one (`result.output`), or as adapted for the editor (`plans`).
/// Nothing if the text is none of these. Throws NoPlan for an error or an unfinished job, and
/// InputError for a malformed plan.
[[nodiscard]] std::optional<SolverAnswer> read_solver_answer(const Source& source);

}  // namespace loosen::parser
