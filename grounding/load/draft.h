#pragma once

#include "grounding/load/input_plan.h"
#include "grounding/simulate/timed_run.h"

namespace loosen::grounding {

/// When the steps of a plan that is not temporal run.
struct DraftOrder {
  /// Without a task.
  ParallelPlan plan;
  /// Empty for the earliest that the order allows.
  Schedule starts;
  /// True if it is one linearisation of an order that the user gave.
  bool is_linearised = false;
};

/// When those of a temporal plan do.
struct DraftTimes {
  std::vector<Timing> timings;
  /// For a derived plan: the order of the points, if it is not left to their times.
  std::optional<Trace> trace;
};

/// A written step that names no action of the task.
struct UnknownStep {
  /// Among the steps of the file.
  std::uint32_t place = 0;
  parser::PlanStep step;
};

/// A plan for a problem that has not been run, and so may be invalid in any way. A value.
struct Draft {
  /// The steps that name an action.
  GroundPlan ground;
  std::shared_ptr<const UserRules> rules;
  std::variant<DraftOrder, DraftTimes> when;
  History history;
  std::vector<UnknownStep> unknown_steps;
  /// Why the written orderings cannot be met. The steps are then in the order of the file.
  std::optional<InvalidPlan> order_fault;

  /// True if it is made from another plan, whose history it carries on.
  [[nodiscard]] bool is_derived() const { return history.execution != nullptr; }
  /// Such as "plan.txt:4: step 3 (move a x): the task has no object 'x'".
  [[nodiscard]] InvalidPlan fault_of(const UnknownStep& unknown) const;
};

/// A written plan, with the problem that the task, the options and the file's own rules make. No
/// fault of the plan is an error. Throws LimitExceeded, parser::InputError or parser::Unsupported;
/// an unknown step may be the cause of those, and so is then named instead, in an InvalidPlan.
[[nodiscard]] Draft read_draft(std::shared_ptr<const LiftedTask> task, parser::PlanSyntax written,
                               LoadOptions options);

/// The same for a problem that is given. Patterns that the file stores do not change it, but its
/// steps keep what those meant for them.
[[nodiscard]] Draft read_draft(const Problem& problem, parser::PlanSyntax written);

/// Runs a draft by the rules of PDDL, and compiles it under the user's. It is the only way to an
/// `InputPlan`. Throws InvalidPlan with the first fault, LimitExceeded or parser::InputError.
///
/// Times that break only a rule of the user's pass, since a method may find better ones; see
/// check/input_times.h.
[[nodiscard]] InputPlan check_draft(Draft draft);

/// For a written plan that fails at its times: an order of its points that may work if those were
/// rounded, as far as the options allow that.
[[nodiscard]] std::optional<Trace> unrounded_trace(const GroundPlan& plan, const UserRules& rules,
                                                   const std::vector<Timing>& timings,
                                                   bool needs_goal);

/// Loading a sequence leaves every read in its place among the updates. This frees them, for a
/// method that can leave a conflict unordered or turn it round.
[[nodiscard]] InputPlan with_freed_updates(InputPlan input);

}  // namespace loosen::grounding
