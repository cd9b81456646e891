#pragma once

#include <functional>
#include <random>

#include "core/plan.h"

/// Random small plans, and answers found by trying everything. Nothing here uses the algorithms under test.
namespace loosen::testing {

using Sequence = std::vector<StepId>;

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  std::size_t below(std::size_t bound) { return engine_() % bound; }
  bool one_in(std::size_t odds) { return below(odds) == 0; }

 private:
  std::mt19937 engine_;
};

/// A GT task whose steps are valid in their own order. Some steps repeat.
[[nodiscard]] Task random_task(Dice& dice, std::size_t steps, std::size_t atoms = 4);
/// Agents that move among places, and there take or put down things with one of their hands.
[[nodiscard]] Task moving_agents(Dice& dice, std::size_t size);
/// A robot with two hands goes to and fro. It mostly picks things up on one side, and puts them down on the other.
[[nodiscard]] Task shuttle(Dice& dice, std::size_t size);
/// Three lifts for two passengers each, at three floors. The passengers often change from one to another.
[[nodiscard]] Task lifts(Dice& dice, std::size_t size);
/// Durations from one of several families (unit, small, zero, fractional, huge), and a few extra `#` pairs.
void randomise_times(Dice& dice, Task& task);
/// Arcs from lower ids to higher ones, each with a chance of one in `odds`.
[[nodiscard]] std::vector<Arc> random_arcs(Dice& dice, std::size_t steps, std::size_t odds);
/// The plan's total order with random arcs taken out, as long as it stays valid.
[[nodiscard]] ParallelPlan loosened(Dice& dice, const ParallelPlan& plan);

void for_each_linearisation(const Order& order, const std::vector<Block>& blocks,
                            const std::function<void(const Sequence&)>& visit);
[[nodiscard]] bool runs(const Task& task, const Sequence& sequence);
[[nodiscard]] bool every_linearisation_runs(const ParallelPlan& plan);
[[nodiscard]] bool must_not_overlap(const Task& task, StepId one, StepId other);
/// Definition 5.4 and the constraints, pair by pair.
[[nodiscard]] bool is_execution(const ParallelPlan& plan, const Schedule& schedule);

}  // namespace loosen::testing
