#pragma once

#include "grounding/load/draft.h"

namespace loosen::grounding {

/// The three files as syntax. It refers to none of their texts.
struct ParsedInput {
  std::shared_ptr<const LiftedTask> task;
  /// One plan, or two of which the first may be cut off.
  std::vector<parser::PlanSyntax> candidates;
};

/// Throws parser::InputError or parser::Unsupported.
[[nodiscard]] ParsedInput parse_input(const parser::Source& domain, const parser::Source& problem,
                                      const parser::Source& plan,
                                      std::optional<parser::Reading> reading);

/// Reads the plan as a draft, and checks that.
/// Throws InvalidPlan, LimitExceeded, parser::InputError or parser::Unsupported.
[[nodiscard]] InputPlan load_input(ParsedInput parsed, LoadOptions options);

/// The same plan as a draft, which may be invalid. Throws as `read_draft` does.
[[nodiscard]] Draft load_draft(ParsedInput parsed, LoadOptions options);

/// `parse_input` and `load_input` in one.
[[nodiscard]] inline InputPlan load_input(const parser::Source& domain,
                                          const parser::Source& problem, const parser::Source& plan,
                                          LoadOptions options) {
  ParsedInput parsed = parse_input(domain, problem, plan, options.reading);
  return load_input(std::move(parsed), std::move(options));
}

}  // namespace loosen::grounding
