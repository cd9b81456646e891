#include "output/formats.h"
#include "postprocess/methods.h"
#include "support/exhaustive.h"
#include "support/pddl.h"
#include "support/random_pddl.h"

namespace loosen::testing {

TEST_CASE("every linearisation of every method's result is a valid PDDL plan, and the result reads back") {
  std::size_t loosened = 0;
  for (unsigned seed = 0; seed < 250; ++seed) {
    CAPTURE(seed);
    const RandomPddl task(seed, {.numbers = seed % 3 == 0});
    const auto input = grounding::with_freed_updates(task.load(task.plan()));
    for (const Method& method : methods()) {
      CAPTURE(std::string(method.name));
      const Solution solution = method.run(input.classical()->plan, patient());
      CHECK(task.always_solves(solution.plan.order, solution.plan.blocks));
      const auto again = task.load(output::to_json(checked(input, solution, "any")));
      CHECK((again.classical()->plan.order.arcs() == solution.plan.order.arcs() || !solution.plan.blocks.empty()));
      loosened += method.name == "prf" && !solution.plan.order.is_total() ? 1 : 0;
    }
  }
  CHECK(loosened > 100);
}

TEST_CASE("a partial order of ADL and numeric steps is accepted exactly if all its linearisations are valid") {
  std::size_t valid = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    const RandomPddl task(seed, {.numbers = seed % 3 == 0});
    Dice dice(seed);
    const Order order(task.size(), random_arcs(dice, task.size(), 3));
    const bool accepted = message_of<InvalidPlan>([&] { return task.load(task.plan(order)); }).empty();
    CHECK(accepted == task.always_solves(order, {}));
    valid += accepted ? 1 : 0;
  }
  CHECK(valid > 100);
  CHECK(valid < 450);
}

}  // namespace loosen::testing
