#pragma once

#include "core/uses.h"
#include "grounding/compile/numeric_reader.h"
#include "grounding/compile/variants.h"

namespace loosen::grounding {

/// The orderings that one fluent needs. Each joins two steps that conflict over it.
struct FluentTurns {
  Atom fluent;
  /// Accesses whose conflicts all keep their order, in the order of the run.
  std::vector<Accessor> accessors;
  /// What the views of its readers need.
  std::vector<Arc> arcs;

  void add_to(OrderBuilder& turns) const;
};

/// Finds orderings under which the comparisons of one run keep their values.
///
/// A comparison that `ValueRanges` settles needs none. For any other, the reader frees updates one
/// by one while it can (numeric_reader.h), and the rest keep their turns (fluent_view.h). Freed
/// steps still conflict, so they never overlap.
///
/// That takes the updates of a compared fluent to have the amounts of the run. So such a fluent is
/// *tracked*: the fluents that its updates read are *rigid*, and those reads keep their places. A
/// rigid fluent is tracked too, and its resets keep their places among its updates. By induction
/// along any linearisation, each such read then sees the value of the run. A fluent is also rigid
/// if it is tracked and scaled, is in the metric, or might be used without a value. One that is not
/// tracked may take any values, since nothing can fail through it.
class NumericTurns {
 public:
  /// `sequence` is that of the run, and a linearisation of `order`. The updates that `order` leaves
  /// open are freed first, so that an order with the turns of an earlier call keeps these too.
  NumericTurns(const GroundPlan& plan, const Order& order, std::span<const StepId> sequence);

  /// Call it for each step of the run, before anything else.
  void note_effects(StepId step, const Outcome& outcome);

  /// What it would take for a step, or the goal, to rely on the comparison.
  [[nodiscard]] Reliance reliance(std::optional<StepId> step, Comparison comparison) const;
  /// Call it in the order of the run.
  void note_needs(std::optional<StepId> step, std::span<const Comparison> comparisons);

  /// `task` has the accesses of the run.
  [[nodiscard]] std::vector<FluentTurns> turns(const Task& task,
                                               std::span<const Variant> variants) const;

 private:
  class Chooser;

  struct Operand {
    StepId step;
    const GroundUpdate* update;
  };
  struct Need {
    std::optional<StepId> step;
    std::vector<Comparison> comparisons;
  };

  NumericRun run_;
  std::span<const StepId> sequence_;
  ValueRanges ranges_;
  /// By the fluent that is updated: the operands that are no plain numbers.
  std::multimap<Atom, Operand> operands_;
  std::vector<Need> needs_;
};

/// Every read keeps its place among all the updates. It takes no search, and does for a method that
/// orders every conflict anyway.
[[nodiscard]] std::vector<FluentTurns> turns_of_all_conflicts(const Task& task,
                                                              std::span<const StepId> sequence);

}  // namespace loosen::grounding
