#include "core/validity.h"

#include <doctest/doctest.h>

#include "core/block_tree.h"
#include "core/linearisations.h"
#include "support/small_plans.h"

namespace loosen::testing {
namespace {

/// Returns whether the plan is valid.
bool check_against_enumeration(const ParallelPlan& plan) {
  const std::optional<Flaw> flaw = find_flaw(plan);
  CHECK(flaw.has_value() != every_linearisation_runs(plan));
  if (!flaw) return true;
  const Sequence shown = failing_linearisation(plan, *flaw);
  bool is_linearisation = false;
  for_each_linearisation(plan.order, plan.blocks, [&](const Sequence& one) { is_linearisation |= one == shown; });
  CHECK(is_linearisation);
  CHECK_FALSE(runs(*plan.task, shown));
  CHECK_FALSE(is_valid_sequence(*plan.task, shown));
  return false;
}

}  // namespace

TEST_CASE("the modal truth criterion agrees with trying every linearisation") {
  std::size_t valid = 0;
  for (unsigned seed = 0; seed < 2000; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const std::size_t size = 1 + dice.below(7);
    Task task = random_task(dice, size, 1 + dice.below(3));
    valid += check_against_enumeration(partial_order_plan(std::move(task), random_arcs(dice, size, 2))) ? 1 : 0;
  }
  CHECK(valid > 400);
  CHECK(valid < 1600);
}

TEST_CASE("so it does with blocks") {
  std::size_t saved_by_blocks = 0;
  for (unsigned seed = 0; seed < 3000; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const std::size_t size = 3 + dice.below(5);
    Task task = random_task(dice, size, 1 + dice.below(2));
    ParallelPlan plan = partial_order_plan(std::move(task), random_arcs(dice, size, 3));
    const Sequence steps = first_ids<StepId>(size);
    const auto cut = steps.begin() + static_cast<std::ptrdiff_t>(2 + dice.below(size - 2));
    plan.blocks = {{steps.begin(), cut}, {cut, steps.end()}, {cut - 2, cut}};
    plan.blocks.erase(plan.blocks.begin() + static_cast<std::ptrdiff_t>(dice.below(4)), plan.blocks.end());
    plan.order = order_whole_blocks(plan.order, plan.blocks);
    saved_by_blocks += check_against_enumeration(plan) && !is_valid(plan.with(plan.order)) ? 1 : 0;
    std::size_t count = 0;
    for_each_linearisation(plan.order, plan.blocks, [&](const Sequence&) { ++count; });
    CHECK(count_linearisations(plan.order, plan.blocks) == std::to_string(count));
  }
  CHECK(saved_by_blocks > 0);
}

TEST_CASE("white knights make a plan valid that has no causal link") {
  Task task;
  const Literal p = positive(task.add_atom("(p)"));
  task.goal = {p};
  for (const Literal effect : {negation(p), p, negation(p), p}) task.add_step(gt_step("(a)", {}, {effect}));
  CHECK(is_valid(partial_order_plan(task, {{StepId(0), StepId(1)}, {StepId(2), StepId(3)}})));
  CHECK_FALSE(is_valid(partial_order_plan(task, {{StepId(0), StepId(1)}})));
}

}  // namespace loosen::testing
