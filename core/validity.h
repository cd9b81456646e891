#pragma once

#include <optional>

#include "core/plan.h"
#include "core/uses.h"

namespace loosen {

/// A condition that some linearisation leaves unmet.
struct Flaw {
  Literal literal;
  /// Empty for the goal.
  std::optional<StepId> consumer;
};

/// The modal truth criterion with white knights (Definition 7.2): no flaw exactly if every
/// linearisation that keeps the blocks together is valid. Near-linear while a literal's threats are
/// mostly ordered among themselves.
[[nodiscard]] std::optional<Flaw> find_flaw(const ParallelPlan& plan);
/// One flaw for each literal that has any, up to `limit`.
[[nodiscard]] std::vector<Flaw> find_flaws(const ParallelPlan& plan, std::size_t limit = SIZE_MAX);
[[nodiscard]] inline bool is_valid(const ParallelPlan& plan) {
  return !find_flaw(plan);
}

/// A linearisation in which the flaw's literal is false where it is needed.
[[nodiscard]] std::vector<StepId> failing_linearisation(const ParallelPlan& plan, const Flaw& flaw);

/// Definition 7.1, by running the steps.
[[nodiscard]] bool is_valid_sequence(const Task& task, std::span<const StepId> sequence);

/// True if the literal with these uses holds before `step` (or at the end) in every linearisation.
/// Takes threats * producers tests of the order at worst.
[[nodiscard]] bool necessarily_holds(std::span<const Use> uses, bool initially, const Order& order,
                                     std::optional<StepId> step);

}  // namespace loosen
