#pragma once

#include <string>
#include <vector>

#include "parser/step_evidence.h"

namespace loosen::parser {

/// What one line of a list holds. It may hold no step, like the line "plan = [".
struct StepList {
  std::vector<StepLine> steps;
  /// True if the line begins a list of its own, with a bracket or with words such as "Try:".
  bool begins_list = false;
  /// True if that list ends here.
  bool ends_list = false;
  /// True if words beside the steps were passed over.
  bool has_words = false;
  /// The closing bracket for each one that is open after the line, innermost last.
  std::string closers;
};

/// Reads steps as people, language models and Python wrap them: in brackets that may span lines, in
/// quotes or emphasis, several on a line, or beside words that a colon or a dash sets off.
///
///     (:plan (go x y) (go y z))       Plan: go(x, y) -> go(y, z)
///     ["go x y", "go y z"]            1. **(go x y)** - leaves x
///
/// Nothing unless the whole line is understood. `closers` are those of the line before.
[[nodiscard]] std::optional<StepList> read_step_list(std::string_view line,
                                                     const std::string& closers,
                                                     const StepEvidence& evidence);

/// The line with blanks for its quotes and emphasis, commas for arrows, and colons for dashes and
/// bars.
[[nodiscard]] std::string without_markup(std::string_view line);

}  // namespace loosen::parser
