#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/operator_table.h"
#include "core/simulation.h"

namespace loosen {

/// A ground action of an ActionSpace. A plan may have several steps of one action.
using ActionId = Id<struct ActionTag>;

/// A plan as a value: which action each step takes, and in which order their points happen.
struct ActionPlan {
  /// By step.
  std::vector<ActionId> actions;
  Trace trace;
  /// By step, if the plan is temporal.
  std::vector<Time> durations;
  bool is_temporal = false;
  /// By step. `ActionSpace::tabulate` needs them of a temporal plan, to place timed literals.
  std::vector<Time> starts{};
};

/// Of instantaneous steps.
[[nodiscard]] Trace trace_of(const std::vector<StepId>& sequence);

/// Instantaneous actions, one after another.
[[nodiscard]] ActionPlan in_sequence(std::vector<ActionId> actions);

/// The plan with only the `kept` steps, numbered afresh in their old order.
[[nodiscard]] ActionPlan subplan(const ActionPlan& plan, const std::vector<bool>& kept);

/// Durative actions, with their points in the order of their times. At one time, ends go first.
[[nodiscard]] ActionPlan at_times(std::vector<ActionId> actions, const std::vector<Time>& starts,
                                  std::vector<Time> durations);

/// Which durative actions a table splits; see `operators::Part`. An *envelope* makes something true
/// just while it runs that another action needs. A duration that depends on the state stays whole.
enum class Splitting : std::uint8_t { none, envelopes, all };

/// Which actions to put in a table, beyond those of the plan.
struct TableScope {
  /// By object: whether an action may name it. Empty for all.
  std::vector<bool> objects;
  std::size_t most_operators = 0;
  Splitting splitting = Splitting::none;
  /// Both are asked now and then. After the first no more actions are looked for, and after the
  /// second even those that were found are left out.
  std::function<bool()> should_stop;
  std::function<bool()> is_cancelled;
  bool has_metric = false;
  bool has_goal_parts = false;
  /// A table that would be larger than this is *anchored* to the plan instead: it puts the things
  /// that the goal is about only where the plan puts them.
  std::size_t most_unanchored = SIZE_MAX;
};

/// The actions of a planning task, for algorithms that change a plan's steps without knowing its
/// source language.
///
/// Actions are ground when first asked for. Ids and literals never change their meaning, and
/// nothing that was worked out for one plan depends on which other actions exist. The space belongs
/// to one thread, and may grow only while no other thread runs a simulation of it. What it returns
/// owns its data.
class ActionSpace {
 public:
  virtual ~ActionSpace() = default;

  /// The plan's actions and those that could apply in a state that they lead to, the nearest first.
  /// The space does not grow by them. Throws LimitExceeded if the plan's own do not fit.
  [[nodiscard]] virtual operators::Table tabulate(const ActionPlan& plan,
                                                  const TableScope& scope) = 0;
  /// All objects, and first those that a repair of this plan is likeliest to need.
  [[nodiscard]] virtual std::vector<operators::ObjectId> objects_near_faults(
      const ActionPlan& plan) = 0;
  /// The action of an operator in such a table. Throws LimitExceeded.
  [[nodiscard]] virtual ActionId action_of(const operators::Call& call) = 0;

  /// For the plan's points, in any order. The plan need not be valid.
  [[nodiscard]] virtual std::unique_ptr<Simulation> simulate(const ActionPlan& plan) = 0;
  /// A plan of instantaneous steps as a task, with unit durations, every valid order of which is a
  /// valid plan. Throws InvalidPlan if its own order is not.
  [[nodiscard]] virtual Task compile(const ActionPlan& plan) = 0;
};

}  // namespace loosen
