#pragma once

#include "loosen/core/uses.h"
#include "loosen/grounding/compile/fluent_history.h"
#include "loosen/grounding/compile/value_ranges.h"
#include "loosen/grounding/compile/variants.h"
#include "loosen/grounding/compile/witness.h"

namespace loosen::grounding {

/// The orderings that one fluent needs. Each joins two steps that conflict over it.
struct FluentTurns {
  Atom fluent;
  /// Its updates and the reads that must see the very same value, in the order of the run.
  std::vector<Accessor> accessors;
  /// Between the other reads and single updates.
  std::vector<Arc> arcs;

  void add_to(OrderBuilder& turns) const;
};

/// Finds orderings under which the comparisons of one run keep their values.
///
/// A comparison that `ValueRanges` settles needs none. The fluents of the others are *tracked*. So
/// is a fluent in the metric, one that might be used without a value, and one that an update of a
/// tracked fluent reads. The others may take any values, since nothing can fail through them.
///
/// A tracked fluent's resets keep their places among its updates, and so does each read for the
/// operand of an update. By induction along any linearisation, every update of it then has the
/// operand that it had in the run, and every epoch begins and ends with the same value.
///
/// A step with a comparison stays in its epoch. If it kept its place among all the updates there,
/// it would see the value of the run. Each update that is *freed* from it may or may not have
/// happened, which widens that value to a range. Updates are freed one by one while the comparisons
/// keep their values over the ranges. The two steps still conflict, so they never overlap.
class NumericTurns {
 public:
  /// `sequence` is that of the run, and a linearisation of `order`. The updates that `order` leaves
  /// open are freed first. So if it contains the turns of an earlier call, it contains these too.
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
  class Reader;
  class Chooser;

  struct Operand {
    StepId step;
    const GroundUpdate* update;
  };
  struct Need {
    StepId step;
    std::vector<Comparison> comparisons;
  };

  const GroundPlan& plan_;
  const Order& order_;
  std::span<const StepId> sequence_;
  std::vector<std::uint32_t> positions_;
  ValueRanges ranges_;
  /// A read in a longer epoch keeps its place among all the updates.
  std::size_t longest_epoch_;
  std::map<Atom, FluentHistory> histories_;
  /// By the fluent that is updated: the operands that are no plain numbers.
  std::multimap<Atom, Operand> operands_;
  std::vector<Need> needs_;
  std::vector<Comparison> goal_needs_;
};

}  // namespace loosen::grounding
