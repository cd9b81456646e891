#pragma once

#include "loosen/core/order.h"
#include "loosen/postprocess/analysis/mutexes.h"

namespace loosen::analysis {

/// The steps that deal with one literal.
struct Roles {
  std::vector<StepId> consumers;
  std::vector<StepId> producers;
  std::vector<StepId> threats;
};

/// What every valid order of a task has in common. Everything here is sound whenever the search stops.
class Structure {
 public:
  /// The matrices are square in the steps.
  static constexpr std::size_t max_steps = 3000;

  /// Finds the mutexes and the pairs that are `apart`. `sequence` is valid.
  Structure(const Task& analysed, std::span<const StepId> sequence, const search::Bounds& bounds);

  /// Takes an ordering as given, with all that it implies by transitivity.
  void force(StepId before, StepId after);
  /// Adds the orderings that follow from who can supply what, to a fixed point.
  void propagate();
  /// The producers that can be the last before `consumer` (or before the goal), and whether the initial state can.
  [[nodiscard]] std::pair<std::vector<StepId>, bool> supporters(Literal literal, std::optional<StepId> consumer) const;

  const Task& task;
  Mutexes mutexes;
  /// By literal.
  std::vector<Roles> roles;
  /// By step: the steps after it, and before it, in every valid order. Transitive.
  BitMatrix later;
  BitMatrix earlier;
  /// The pairs that every valid order orders, one way or the other. Symmetric.
  BitMatrix apart;

 private:
  void find_apart();
  void reason_about(Literal literal, std::optional<StepId> consumer);
  void count_suppliers(Literal literal, bool is_goal);

  const search::Bounds& bounds_;
  /// By literal: the steps that it cannot stay true across.
  BitMatrix breakers_;
  bool changed_ = false;
};

}  // namespace loosen::analysis
