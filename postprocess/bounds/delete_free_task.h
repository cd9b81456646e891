#pragma once

#include "postprocess/bounds/state_space.h"

namespace loosen::bounds {

/// A task in which a literal, once true, stays so. It has a *rule* for the sure effects of each
/// operator, for each conditional effect, for each axiom and for the goal. The negation of a
/// derived atom counts as true. So every plan of the task is one here too.
struct DeleteFreeTask {
  using Fact = std::uint32_t;
  using Rule = std::uint32_t;

  /// It is the need of a rule that has no other.
  static constexpr Fact truth = 0;
  static constexpr Fact goal = 1;
  static constexpr Fact first_literal = 2;

  explicit DeleteFreeTask(const relaxed::Task& task);

  [[nodiscard]] std::size_t fact_count() const { return needers.size(); }

  /// From `first_literal` on, the literals that something needs. The basic ones come first.
  std::vector<Literal> literals;
  std::size_t basic_literals = 0;
  /// By rule. An axiom and the goal belong to a free operator, one past the task's.
  std::vector<OperatorIndex> owners;
  Lists<Fact> needs;
  Lists<Fact> adds;
  /// By fact.
  Lists<Rule> needers;
  Lists<Rule> adders;
  /// By operator.
  Lists<Rule> rules;
};

/// The goal's earliest time, as relaxed_task.h defines it. `never` if it has none.
[[nodiscard]] std::int64_t earliest_goal_time(const relaxed::Task& task);

}  // namespace loosen::bounds
