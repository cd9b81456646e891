#include "postprocess/methods.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

Task two_step_task() {
  Task task{.resources = {{"crane", 1}}};
  const Literal first = positive(task.add_atom("(p)"));
  const Literal second = positive(task.add_atom("(q)"));
  task.add_step(gt_step("(make)", {}, {second, first}));
  task.add_step(gt_step("(use)", {second, first}, {}));
  task.goal = {second, first};
  return task;
}

}  // namespace

TEST_CASE("every method refuses a task that breaks a requirement, and says which") {
  const std::vector<std::pair<std::string, void (*)(Task&)>> faults{
      {"'consumes' is not sorted", [](Task& task) { std::ranges::reverse(task.steps[1].consumes); }},
      {"'accesses' is not sorted", [](Task& task) { std::ranges::reverse(task.steps[0].accesses); }},
      {"'produces' names something", [](Task& task) { task.steps[0].produces.emplace_back(4); }},
      {"'resources' names something", [](Task& task) { task.steps[0].resources = {1}; }},
      {"the goal names a literal", [](Task& task) { task.goal.emplace_back(9); }},
      {"crane must have a capacity above 0", [](Task& task) { task.resources[0].capacity = 0; }},
      {"negative duration", [](Task& task) { task.steps[0].duration = -1; }},
      {"'accesses' lacks", [](Task& task) { task.steps[0].accesses.clear(); }},
      {"a cost that is no number", [](Task& task) { task.steps[0].cost = NAN; }},
      {"epsilon must be above 0", [](Task& task) { task.epsilon = 0; }},
      {"their number of steps", [](Task& task) { task.steps.pop_back(); }},
  };
  for (const auto& fault : faults) {
    Task task = two_step_task();
    fault.second(task);
    const ParallelPlan plan{std::make_shared<const Task>(task), Order::total(2)};
    for (const Method& method : methods())
      check_has(message_of<InvalidTask>([&] { return method.run(plan, {}); }), {fault.first});
  }
}

TEST_CASE("making a plan of a task sorts its lists, and completes its accesses") {
  Task task = two_step_task();
  CHECK_THROWS_AS(Task(task).forbid_overlap(StepId(0), StepId(7)), InvalidTask);
  task.steps[0].accesses.clear();
  std::ranges::reverse(task.steps[1].consumes);
  CHECK(find_method("prf")->run(sequential_plan(task), {}).plan.order.ordered_pairs() == 1);
  task.resources[0].capacity = 0;
  CHECK_THROWS_AS(static_cast<void>(sequential_plan(task)), InvalidTask);
}

}  // namespace loosen::testing
