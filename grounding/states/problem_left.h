#pragma once

#include "core/states.h"
#include "grounding/states/draft_run.h"

/// The problem that is left at some moment of a run, as PDDL for any planner.
///
/// Its initial state is the state of that moment, and its clock starts at 0 again, as in
/// `Problem::from_state`. PDDL has no running steps, so what one does at its end becomes timed
/// literals. Three things are lost by that, and are therefore said in words: the conditions that
/// the step still needs, that its effects may depend on the state, and that a timed value is right
/// only if nothing changes the fluent before. A fluent that nothing reads, such as `total-cost`,
/// gets its increase at once instead, which no plan can notice.
namespace loosen::grounding {

struct Moment {
  Time time = 0;
  /// By point: whether it has happened.
  std::vector<bool> is_past;
  /// By their end.
  std::vector<StepId> running;
  /// For a draft that is itself what is left of a run: when its clock began, and its goal as PDDL.
  Time origin = 0;
  std::string goal{};
};

/// Sets `problem_left` and `left_unsaid`. The evaluator has the state of the moment.
void write_problem_left(const parser::Source& problem, const Draft& draft, const DraftRun& run,
                        const Moment& moment, const Evaluator& evaluator, States& states);

}  // namespace loosen::grounding
