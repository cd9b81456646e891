#pragma once

#include "loosen/parser/plan_frame.h"

namespace loosen::parser {

/// A line that is no step, no comment and not blank.
struct Remark {
  std::string_view text;
  std::size_t number = 0;
  StepLine label;
  /// What follows the label, without punctuation.
  Call words;
  /// The steps in brackets amid its words.
  std::vector<Call> mentions;
  bool resembles_step = false;
  /// It stands in a Markdown code block.
  bool fenced = false;
};

/// What parts two steps, from the weakest to the strongest.
enum class Gap : std::uint8_t {
  none,
  space,     ///< Blank lines and comments.
  sentence,  ///< A remark that is no heading.
  heading,   ///< Also a fence, or a bracket around a list.
};

/// Steps in one form, with no remark between them, whose numbers or times do not start again.
struct StepRun {
  /// What stands between this run and the one before.
  std::vector<Remark> remarks;
  Gap gap = Gap::none;
  /// The line before it names an object or a type, as "Truck 2:" does.
  bool is_for_agent = false;
  /// The number of a title above it, as in "2. Load the truck".
  std::optional<double> item;
  bool fenced = false;
  /// Some step has words or a comment beside it.
  bool is_explained = false;
  std::vector<FrameLine> lines;

  [[nodiscard]] const StepLine& first() const { return lines.front().step; }
  [[nodiscard]] const StepLine& last() const { return lines.back().step; }
  [[nodiscard]] bool is_one_step() const { return lines.size() == 1 && first().calls.size() == 1; }
};

struct StepRuns {
  /// The last has no steps, and holds the remarks after all others.
  std::vector<StepRun> runs;
  std::vector<std::string> warnings;
};

/// Throws InputError for a remark that should be a step.
[[noreturn]] void reject_remark(const Remark& remark, const PlanText& text,
                                const StepEvidence& evidence);

/// Sorts each line into steps, remarks and comments. Linear. Throws InputError if a bracket around
/// steps is never closed.
[[nodiscard]] StepRuns read_step_runs(const PlanText& text, LineRange range,
                                      const StepEvidence& evidence);

}  // namespace loosen::parser
