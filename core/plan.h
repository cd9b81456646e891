#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/objective.h"
#include "core/order.h"
#include "core/task.h"

namespace loosen {

/// Steps that no other step may come between, sorted.
using Block = std::vector<StepId>;

/// The paper's parallel plan (Definition 5.1): the task holds the steps and `#`.
struct ParallelPlan {
  std::shared_ptr<const Task> task;
  /// An ordering that enters or leaves a block holds for the whole block; see `order_whole_blocks`.
  Order order;
  /// Nested or disjoint.
  std::vector<Block> blocks;

  /// The same steps in another order, without blocks.
  [[nodiscard]] ParallelPlan with(Order other) const { return {task, std::move(other), {}}; }
  /// Throws InvalidTask unless the task passes its check, and the order and the blocks are over its
  /// steps. Every method starts with this.
  void check() const;
};

/// The steps one after another, as they were added. Normalises them; throws InvalidTask.
[[nodiscard]] ParallelPlan sequential_plan(Task task);

/// The same with these orderings. Also throws CyclicOrder.
[[nodiscard]] ParallelPlan partial_order_plan(Task task, const std::vector<Arc>& arcs);

/// A parallel execution (Definition 5.4): each step's start.
using Schedule = std::vector<Time>;

struct Optimality {
  Objective objective = Objective::makespan;
  bool proved = false;
  /// A count for orderings, and otherwise in millionths, as a Time is.
  std::int64_t lower_bound = 0;
  /// For the makespan of a temporal plan that is not `proved`: only epsilon gaps lie between it and
  /// the bound.
  bool within_epsilon_gaps = false;
  /// It speaks of every plan of the task, and not only of those with these steps.
  bool covers_task = false;
  /// Set for a metric that is maximised. `lower_bound` is then the result's own value.
  std::optional<std::int64_t> upper_bound{};
};

/// What a method returns.
struct Solution {
  ParallelPlan plan;
  Schedule schedule;
  std::optional<Optimality> optimality;
};

}  // namespace loosen
