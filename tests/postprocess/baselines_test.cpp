#include <doctest/doctest.h>

#include "core/execution.h"
#include "core/validity.h"
#include "postprocess/methods.h"
#include "support/small_plans.h"

namespace loosen::testing {
namespace {

ParallelPlan plan_with_rules(Dice& dice) {
  Task task = random_task(dice, 5 + dice.below(25), 3 + dice.below(12));
  randomise_times(dice, task);
  if (dice.one_in(2)) {
    task.resources.push_back({"crew", 1 + dice.below(3)});
    for (Step& step : task.steps) {
      if (dice.one_in(2)) step.resources.push_back(0);
    }
  }
  const ParallelPlan total = sequential_plan(std::move(task));
  // A valid partial order whose links KK would often not choose.
  return dice.one_in(2) ? total : find_method(dice.one_in(2) ? "vpc" : "mld")->run(total, {}).plan;
}

std::int64_t measure_of(const Solution& solution, Objective objective) {
  return objective == Objective::makespan ? makespan(*solution.plan.task, solution.schedule)
                                          : static_cast<std::int64_t>(solution.plan.order.ordered_pairs());
}

}  // namespace

TEST_CASE("a search without any time is no worse than a method that needs no search") {
  const SearchOptions no_time{.deadline = SearchOptions::Clock::now()};
  std::size_t gains_on_prf = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const ParallelPlan plan = plan_with_rules(dice);
    std::vector<Solution> quick;
    for (const char* name : {"prf", "kk", "vpc", "mld"}) quick.push_back(find_method(name)->run(plan, no_time));
    for (const char* name : {"reorder", "deorder-makespan", "reorder-orderings", "deorder-orderings"}) {
      CAPTURE(name);
      const Method& search = *find_method(name);
      const Solution found = search.run(plan, no_time);
      const std::int64_t value = measure_of(found, *search.minimizes);
      CHECK(is_valid(found.plan));
      CHECK(is_execution(found.plan, found.schedule));
      CHECK((search.command == "reorder" || plan.order.contains(found.plan.order)));
      for (const Solution& other : quick) {
        if (search.command == "reorder" || plan.order.contains(other.plan.order))
          CHECK(value <= measure_of(other, *search.minimizes));
      }
      const bool is_shorter =
          search.minimizes == Objective::makespan && value < measure_of(quick[0], *search.minimizes);
      gains_on_prf += is_shorter ? 1 : 0;
    }
  }
  CHECK(gains_on_prf > 40);
}

}  // namespace loosen::testing
