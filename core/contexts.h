#pragma once

#include "core/plan.h"
#include "core/simulation.h"

namespace loosen {

/// Selects among the reasons that a step's conditions have to hold. Zero takes those that look
/// cheapest, and any other value is a seed for others.
using Variant = std::uint32_t;

/// The tasks that stand for one plan of instantaneous steps.
///
/// A *context* is a set of choices (see choices.h), and a `Task` has the valid orders of just one.
/// This lets a search move to another without knowing the source language. All its tasks have the
/// same steps under the same ids, and the user's durations and constraints.
class Contexts {
 public:
  virtual ~Contexts() = default;

  /// What holds in every context. Each valid order of the plan is valid here, and each schedule of
  /// it is a schedule here that ends no later. So a bound for this task is one for all contexts.
  [[nodiscard]] virtual const std::shared_ptr<const Task>& relaxed() const = 0;
  /// Its footprints use the atoms of `relaxed`.
  [[nodiscard]] virtual std::unique_ptr<Simulation> simulate() const = 0;
  /// True if the step lasts as long as it costs, and that depends on the state. It then lasts 0 in
  /// `relaxed`.
  [[nodiscard]] virtual bool has_varying_duration(StepId step) const = 0;
  /// About how many formula nodes it takes to run a step: a unit for budgets that read no clock.
  [[nodiscard]] virtual std::size_t effort() const = 0;
  /// How many pairs of a read and an update of one fluent there are, which `near` may have to
  /// weigh.
  [[nodiscard]] virtual std::size_t read_update_pairs() const = 0;

  /// The context of the order's own linearisation, which must be valid, with the reasons that suit
  /// the order where there are any. `variants` is empty, or by step and then for the goal. Null if
  /// that context passes a limit, or gives a step no duration. Polynomial.
  [[nodiscard]] virtual std::shared_ptr<const Task> near(
      const Order& order, std::span<const Variant> variants) const = 0;
  /// A task for a valid order, in which it is valid too; null as above, or if that is too hard.
  /// Exponential if its conditions hold for different reasons in different linearisations.
  [[nodiscard]] virtual std::shared_ptr<const Task> admitting(const Order& order) const = 0;
};

}  // namespace loosen
