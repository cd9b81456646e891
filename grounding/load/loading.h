#pragma once

#include "loosen/grounding/compile/partial_order.h"
#include "loosen/grounding/load/input_plan.h"
#include "loosen/grounding/simulate/timed_run.h"

namespace loosen::grounding {

/// Parses, grounds, validates and compiles a plan.
/// Throws InvalidPlan, LimitExceeded, parser::InputError or parser::Unsupported.
[[nodiscard]] InputPlan load_input(const parser::Source& domain, const parser::Source& problem,
                                   const parser::Source& plan, LoadOptions options);

/// The last stage of that, for any plan of the task: each sets `input.compiled` from `input.ground`
/// and the user's rules.
void compile_classical(CheckedOrder checked, std::vector<Block> blocks, InputPlan& input);
void compile_temporal(TimedRun run, InputPlan& input);

/// Loading a sequence leaves every read in its place among the updates. This frees them, for a
/// method that can leave a conflict unordered or turn it round.
[[nodiscard]] InputPlan with_freed_updates(InputPlan input);

}  // namespace loosen::grounding
