#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parser/log_formats.h"
#include "parser/plan_text.h"
#include "parser/step_evidence.h"

namespace loosen::parser {

inline constexpr std::string_view cut_off_in_step =
    "the plan is cut off in the middle of this step";

/// One or more steps that share a label. Several of these may come from one line of text.
struct FrameLine {
  std::string_view text;
  std::size_t number = 0;
  StepLine step;
};

/// Where and why a plan is known to be incomplete.
struct CutOff {
  std::string_view place;
  std::string cause;
};

/// The lines of one plan in a text that may hold several. It points into the text.
struct PlanFrame {
  /// Null outside a known log.
  const LogFormat* format = nullptr;
  std::vector<FrameLine> lines;
  /// Such as "0 < 1, 2", if the format is a partial order.
  std::vector<std::string_view> ordering_lines;
  std::optional<CutOff> cut_off;
  /// True if the text shows that no step was lost after the last.
  bool closed = false;

  [[nodiscard]] std::vector<std::string_view> calls() const;
  /// True if `step` puts the clock back to where this plan began, so that it may begin another.
  [[nodiscard]] bool is_restarted_by(const StepLine& step) const;
};

/// What a reader finds in a text: at least one frame, in the order printed.
struct PlanFrames {
  std::vector<PlanFrame> frames;
  /// These hold whichever frame is taken.
  std::vector<std::string> warnings;
};

/// Works out the plan's shape and format, and sorts its steps by time. Throws InputError.
[[nodiscard]] PlanSyntax to_plan(PlanFrame frame, const PlanText& text,
                                 const StepEvidence& evidence);

}  // namespace loosen::parser
