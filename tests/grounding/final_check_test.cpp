// A method's result is spoilt in one way at a time, and the check before writing has to notice.
#include "core/execution.h"
#include "grounding/check/result_check.h"
#include "postprocess/methods.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

template <class AnySolution>
std::string objection(const grounding::InputPlan& input, const AnySolution& solution) {
  return message_of<std::logic_error>([&] { return checked(input, solution, "spoilt"); });
}

Solution deordered(const grounding::InputPlan& input, const std::string& method = "prf") {
  return find_method(method)->run(input.classical()->plan, patient());
}

}  // namespace

TEST_CASE("the final check rejects a result without any one of its orderings") {
  const auto input = toy_car();
  const Solution solution = deordered(input, "mld");
  CHECK(objection(input, solution).empty());
  const std::vector<Arc> arcs = solution.plan.order.arcs();
  REQUIRE(arcs.size() > 5);
  for (const Arc dropped : arcs) {
    std::vector<Arc> rest = arcs;
    std::erase(rest, dropped);
    check_has(objection(input, Solution{solution.plan.with(Order(solution.schedule.size(), rest)), solution.schedule}),
              {"does not ensure"});
  }
}

TEST_CASE("the final check rejects a schedule in which any one step starts too early") {
  const auto input = toy_car();
  const Solution solution = deordered(input);
  std::size_t tried = 0;
  for (std::size_t step = 0; step < solution.schedule.size(); ++step) {
    Solution early = solution;
    if (early.schedule[step]-- == 0) continue;
    CHECK_FALSE(objection(input, early).empty());
    ++tried;
  }
  CHECK(tried > 4);
}

TEST_CASE("the final check rejects an overlap of unordered steps that conflict, and a missed deadline") {
  const auto rivals = load_bodies("(:predicates (p)) (:action on :effect (p)) (:action off :effect (not (p)))",
                                  "(:goal (and))", "(on)(off)");
  check_has(objection(rivals, Solution{rivals.classical()->plan.with(Order(2, {})), {0, 0}}), {"overlap"});

  const auto input = toy_car("", "deadline mvs 25");
  Solution late = deordered(input);
  for (Time& start : late.schedule) ++start;
  check_has(objection(input, late), {"deadline"});
}

TEST_CASE("the final check runs the PDDL, and so rejects a result for a task that was ground wrongly") {
  const auto input = load(trucks_domain, trucks_problem, trucks_plan);
  const auto forgetful = std::make_shared<Task>(*input.classical()->plan.task);
  for (Step& step : forgetful->steps) step.consumes.clear();
  forgetful->goal.clear();
  Schedule backwards;
  for (Time start = 5; start >= 0; --start) backwards.push_back(start * time_unit);
  check_has(objection(input, Solution{{forgetful, Order(6, {})}, backwards}), {"unmet conditions"});
}

TEST_CASE("the final check rejects a result with a wrong argument") {
  const auto input = load(trucks_domain, trucks_problem, trucks_plan);
  const Solution solution = deordered(input);
  // The literals stay those of the right action, so only grounding the name can tell.
  const auto renamed = [&](const std::string& action) {
    const auto task = std::make_shared<Task>(*solution.plan.task);
    task->steps.at(1).action = action;
    return Solution{{task, solution.plan.order}, solution.schedule};
  };
  CHECK(objection(input, renamed("(drive t1 a b)")).empty());
  check_has(objection(input, renamed("(drive t1 a c)")), {"(unload c1 t1 b) has unmet conditions", "(at t1 b)"});
  check_has(objection(input, renamed("(drive c1 a b)")), {"'c1' is not of type 'truck'"});
  check_has(objection(input, renamed("(drive t1 a nowhere)")), {"no object 'nowhere'"});
}

TEST_CASE("the final check judges the order by the PDDL, whatever task comes with the result") {
  const auto input = toy_car("", "deadline mvs 25");
  const Solution solution = deordered(input);
  const auto lenient = std::make_shared<Task>(*solution.plan.task);
  lenient->forget_conditions();
  lenient->steps.back().deadline = never;
  CHECK(objection(input, Solution{{lenient, solution.plan.order}, solution.schedule}).empty());
  check_has(objection(input, Solution{{lenient, Order(9, {})}, solution.schedule}), {"in this linearisation"});
  Schedule late = solution.schedule;
  ++late.back();
  check_has(objection(input, Solution{{lenient, solution.plan.order}, late}), {"deadline"});
}

TEST_CASE("the final check accepts other actions that solve the task") {
  const std::string domain =
      "(:predicates (done) (ready ?x)) (:action finish :parameters (?x) :precondition (ready ?x) :effect (done))";
  const auto input = load_bodies(domain, "(:objects a b) (:init (ready a) (ready b)) (:goal (done))", "(finish a)");
  const auto task = std::make_shared<Task>(*input.classical()->plan.task);
  task->steps[0].action = "(finish b)";
  CHECK(checked(input, Solution{{task, Order(1, {})}, {0}}, "changed").steps[0].action == "(finish b)");
}

TEST_CASE("the final check rejects wrong times and durations in a temporal result") {
  const auto input = load_bodies(R"((:predicates (warm))
      (:durative-action heat :duration (= ?duration 2) :effect (at end (warm)))
      (:durative-action bake :duration (= ?duration 3) :condition (at start (warm))))",
                                 "(:goal (and))", "0: (heat) [2]\n9: (bake) [3]");
  const TemporalSolution solution = find_method("prf")->run_temporal(*input.temporal(), patient());
  CHECK(objection(input, solution).empty());
  TemporalSolution wrong = solution;
  wrong.starts[1] = time_unit;
  check_has(objection(input, wrong), {"(warm)"});
  wrong.starts[1] = 2 * time_unit;
  CHECK_FALSE(objection(input, wrong).empty());
  wrong = solution;
  wrong.durations[1] = time_unit;
  check_has(objection(input, wrong), {"its duration must be 3"});
}

TEST_CASE("the final check rejects a method that shortens a step, or gives one slack that it does not have") {
  const auto by_method = grounding::Author::method;
  const auto car = toy_car();
  const Solution solution = deordered(car);
  const auto hasty = std::make_shared<Task>(*solution.plan.task);
  hasty->steps.back().duration = time_unit;
  const Solution shorter{{hasty, solution.plan.order}, solution.schedule};
  check_has(message_of<std::logic_error>([&] { return check_result(car, shorter, by_method); }), {"duration"});

  const auto input = load_bodies(R"((:predicates (warm))
      (:durative-action heat :duration (= ?duration 2) :effect (at end (warm)))
      (:durative-action bake :duration (= ?duration 3) :condition (at start (warm))))",
                                 "(:goal (and))", "0: (heat) [2]\n9: (bake) [3]");
  TemporalSolution unlinked = find_method("prf")->run_temporal(*input.temporal(), patient());
  unlinked.links.clear();
  unlinked.slacks[0] = 3 * time_unit;
  const Task& steps = *input.temporal()->task;
  check_has(message_of<std::logic_error>([&] { return check_result(input, steps, unlinked, by_method); }), {"(warm)"});
}

}  // namespace loosen::testing
