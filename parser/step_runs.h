#pragma once

#include "parser/plan_frame.h"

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
  /// It may be a step, and is no title or explanation of the step beside it.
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
struct StepRun : PlanFrame {
  /// What stands between this run and the one before.
  Gap gap = Gap::none;
  /// The line before it, if that names an object or a type, as "Truck 2:" does.
  Call agent;
  /// The number in its title, as in "2. Load the truck".
  std::optional<double> item;
  /// True if that title has no words, as "Step 2:".
  bool has_bare_title = false;
  bool fenced = false;
  /// It is a whole plan as Fast Downward, LPG or Aries writes one.
  bool is_file = false;
  /// How many of its lines have words or a comment beside the step.
  std::size_t explained = 0;
  /// The index of a remark that stands where the run would have one more step.
  std::optional<std::size_t> unread;

  [[nodiscard]] const StepLine& first() const { return lines.front().step; }
  [[nodiscard]] const StepLine& last() const { return lines.back().step; }
  [[nodiscard]] bool is_one_step() const { return lines.size() == 1 && first().calls.size() == 1; }
};

struct StepRuns {
  std::vector<StepRun> runs;
  std::vector<Remark> remarks;
  std::vector<std::string> warnings;
};

/// Sorts each line into steps, remarks and comments. Linear. Throws InputError if a bracket around
/// steps is never closed.
[[nodiscard]] StepRuns read_step_runs(const PlanText& text, const StepEvidence& evidence);

/// Throws InputError for a remark that should be a step.
[[noreturn]] void reject_remark(const Remark& remark, const PlanText& text,
                                const StepEvidence& evidence);

}  // namespace loosen::parser
