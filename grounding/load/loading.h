#pragma once

#include "grounding/compile/partial_order.h"
#include "grounding/load/input_plan.h"
#include "grounding/simulate/timed_run.h"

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

/// Grounds, validates and compiles a plan.
/// Throws InvalidPlan, LimitExceeded, parser::InputError or parser::Unsupported.
[[nodiscard]] InputPlan load_input(ParsedInput parsed, LoadOptions options);

/// Both of those.
[[nodiscard]] inline InputPlan load_input(const parser::Source& domain,
                                          const parser::Source& problem, const parser::Source& plan,
                                          LoadOptions options) {
  ParsedInput parsed = parse_input(domain, problem, plan, options.reading);
  return load_input(std::move(parsed), std::move(options));
}

/// The last stage of that, for any plan of the task: each sets `input.compiled` from `input.ground`
/// and the user's rules.
void compile_classical(CheckedOrder checked, std::vector<Block> blocks, InputPlan& input);
void compile_temporal(TimedRun run, InputPlan& input);

/// Loading a sequence leaves every read in its place among the updates. This frees them, for a
/// method that can leave a conflict unordered or turn it round.
[[nodiscard]] InputPlan with_freed_updates(InputPlan input);

}  // namespace loosen::grounding
