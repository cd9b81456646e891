#include "core/execution.h"

#include <doctest/doctest.h>

#include "core/concurrency.h"
#include "support/small_plans.h"

namespace loosen::testing {

TEST_CASE("simple concurrency") {
  Task task;
  const Literal p = positive(task.add_atom("(p)"));
  const StepId reader = task.add_step(gt_step("(read)", {p}, {}));
  const StepId denier = task.add_step(gt_step("(read-not)", {negation(p)}, {}));
  const StepId adder = task.add_step(gt_step("(add)", {}, {p}));
  const StepId other_adder = task.add_step(gt_step("(add)", {}, {p}));
  const StepId deleter = task.add_step(gt_step("(delete)", {}, {negation(p)}));
  CHECK_FALSE(non_concurrent(task, reader, denier));
  CHECK_FALSE(non_concurrent(task, adder, other_adder));
  CHECK(non_concurrent(task, adder, reader));
  CHECK(non_concurrent(task, deleter, reader));
  CHECK(non_concurrent(task, adder, deleter));
  task.forbid_overlap(adder, other_adder);
  CHECK(non_concurrent(task, other_adder, adder));
}

TEST_CASE("the three release-time functions of Figure 8") {
  Task task;
  for (const char* name : {"(a)", "(b)", "(c)"}) task.add_step({.action = name});
  task.forbid_overlap(StepId(1), StepId(2));
  const Order order(3, {{StepId(0), StepId(1)}});
  const Time t = time_unit;
  CHECK_FALSE(execution_fault(task, order, {t, 2 * t, 3 * t}));
  CHECK_FALSE(execution_fault(task, order, {t, 2 * t, t}));
  CHECK(execution_fault(task, order, {t, 2 * t, 2 * t}));
}

TEST_CASE("executions, open conflicts and slack agree with their definitions") {
  std::size_t accepted = 0;
  for (unsigned seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const std::size_t size = 2 + dice.below(7);
    Task made = random_task(dice, size);
    randomise_times(dice, made);
    made.resources = {{"r", 1 + dice.below(2)}};
    for (Step& step : made.steps) step.resources.resize(dice.below(2));
    const ParallelPlan plan = partial_order_plan(std::move(made), random_arcs(dice, size, 4));
    const Task& task = *plan.task;

    std::vector<Arc> open;
    for (const StepId one : task.step_ids()) {
      for (const StepId other : task.step_ids()) {
        if (one < other && plan.order.unordered(one, other) && must_not_overlap(task, one, other))
          open.push_back({one, other});
      }
    }
    CHECK(unordered_conflicts(plan, 100) == open);
    CHECK(is_definite(plan) == open.empty());

    Schedule schedule = earliest_schedule(task, plan.order, plan.order.linearisation());
    CHECK(is_execution(plan, schedule));
    Schedule latest = slack(task, plan.order, schedule);
    CHECK(*std::min_element(latest.begin(), latest.end()) == 0);
    for (const StepId step : task.step_ids()) latest[step] += schedule[step];
    CHECK(is_execution(plan, latest));
    CHECK(makespan(task, latest) == makespan(task, schedule));

    const Time moved = schedule[dice.below(size)];
    schedule[dice.below(size)] = moved;
    CHECK(is_execution(plan, schedule) == !execution_fault(task, plan.order, schedule));
    accepted += is_execution(plan, schedule) ? 1 : 0;
  }
  CHECK(accepted > 200);
  CHECK(accepted < 1300);
}

}  // namespace loosen::testing
