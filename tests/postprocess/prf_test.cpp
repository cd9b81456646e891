#include "postprocess/prf.h"

#include "postprocess/dppl.h"
#include "support/pddl.h"
#include "support/small_plans.h"

namespace loosen::testing {

TEST_CASE("PRF on the toy car") {
  const Report report = solve(toy_car(), "prf");
  CHECK(report.metrics.sequential_makespan == 29 * time_unit);
  CHECK(report.metrics.makespan == 25 * time_unit);
  CHECK(report.metrics.ordered_pairs == 26);
  CHECK(report.metrics.input_ordered_pairs == 36);
  CHECK(report.steps[0].slack == 4 * time_unit);
  CHECK(report.critical_path == Sequence{StepId(1), StepId(2), StepId(4), StepId(6), StepId(7), StepId(8)});
}

TEST_CASE("PRF is Figure 10, and its result is valid") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Task task = random_task(dice, 1 + dice.below(7));
    randomise_times(dice, task);
    std::vector<Arc> arcs;
    for (const StepId after : task.step_ids()) {
      for (const StepId before : Ids<StepId>(after)) {
        if (must_not_overlap(task, before, after)) arcs.push_back({before, after});
      }
    }
    const ParallelPlan result = deorder_prf(sequential_plan(task));
    CHECK(result.order.arcs() == Order(task.size(), arcs).arcs());
    CHECK(every_linearisation_runs(result));
    CHECK(is_execution(result, schedule_dppl(result)));
  }
}

}  // namespace loosen::testing
