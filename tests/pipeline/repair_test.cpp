// What `repair` takes, and what it says.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "loosen/loosen.h"
#include "output/wording.h"
#include "support/pddl.h"
#include "support/program.h"

namespace loosen::testing {
namespace {

/// Robots haul crates, one at a time. The cart is slow and thrifty.
const std::string haulers = R"((:types robot crate)
  (:predicates (idle ?r - robot) (waiting ?c - crate) (done ?c - crate))
  (:functions (seconds ?r - robot) (joules ?r - robot) (energy))
  (:durative-action haul :parameters (?r - robot ?c - crate) :duration (= ?duration (seconds ?r))
    :condition (and (at start (idle ?r)) (at start (waiting ?c)))
    :effect (and (at start (not (idle ?r))) (at start (not (waiting ?c))) (at end (idle ?r)) (at end (done ?c))
                 (at end (increase (energy) (joules ?r))))))";
const std::string two_crates = R"((:objects cart lift - robot c1 c2 - crate)
  (:init (idle cart) (idle lift) (waiting c1) (waiting c2) (= (energy) 0)
         (= (seconds cart) 10) (= (joules cart) 1) (= (seconds lift) 9) (= (joules lift) 50))
  (:goal (and (done c1) (done c2))))";
const std::string least_energy = " (:metric minimize (energy))";

Options counted_work() {
  return {.time_limit = std::chrono::hours(1), .work_limit = 2000};
}

Options under(const std::string& constraints) {
  Options options = counted_work();
  options.constraints = Source("rules", constraints);
  return options;
}

Inputs trucks_with(const std::string& plan) {
  Inputs inputs = example_inputs("idle-trucks");
  inputs.plan = Source("plan", plan);
  return inputs;
}

std::string trucks_plan_with(const std::string& from, const std::string& to) {
  return replaced(example("idle-trucks/plan.txt"), from, to);
}

std::string changes_in(const Result& result) {
  return fmt::format("{}", fmt::join(output::change_lines(result), "\n"));
}

}  // namespace

TEST_CASE("a valid plan comes back as it is") {
  const Result sequence = repair(example_inputs("idle-trucks"), counted_work());
  CHECK(sequence.metrics.distance == 0);
  CHECK(sequence.steps.size() == 7);
  CHECK(sequence.faults.empty());
  CHECK(sequence.optimality.value().proved);
  const Result timed = repair(inputs_of(haulers, two_crates, "5: (haul cart c1) [10]\n20: (haul cart c2) [10]"));
  CHECK(timed.steps.at(0).start == 5 * time_unit);
  CHECK(timed.metrics.makespan == 30 * time_unit);
  const Result instants =
      repair(inputs_of("(:predicates (p) (q)) (:action a :effect (p)) (:action b :precondition (p) :effect (q))",
                       "(:goal (q))", "0.0: (a)\n0.25: (b)"));
  CHECK(instants.faults.empty());
  CHECK(instants.steps.at(1).start == time_unit / 4);
}

TEST_CASE("a step with an unknown object keeps its id, and one with an unknown action goes") {
  const std::string plan = trucks_plan_with("(unload tea red north)", "(unload tea red nroth)\n(honk red)");
  const Result result = repair(trucks_with(plan), counted_work());
  CHECK(result.metrics.distance == 3);
  CHECK(result.optimality.value().proved);
  REQUIRE(result.faults.size() == 2);
  check_has(result.faults[0], {"nroth"});
  check_has(result.faults[1], {"honk"});
  CHECK(changes_in(result) ==
        "red:\n  changed #3 (unload tea red nroth) to (unload tea red north)\n  removed #4 (honk red)");
}

TEST_CASE("a misspelt call among others is a step to mend") {
  const Result result =
      repair(trucks_with("1. lod(tea, red, depot)\n2. drive(red, depot, north)\n3. fly(red, north)"), counted_work());
  CHECK(result.metrics.input_steps == 3);
  CHECK(result.removed.size() == 2);
}

TEST_CASE("another order and new times cost nothing") {
  const std::string first = "(load tea red depot)\n";
  const Result ordered = repair(trucks_with(trucks_plan_with(first, "") + first), counted_work());
  const Result timed = repair(inputs_of(haulers, two_crates, "0: (haul cart c1) [3]\n1: (haul cart c2) [10]"));
  for (const Result* result : {&ordered, &timed}) {
    CHECK(result->metrics.distance == 0);
    CHECK(result->faults.size() == 1);
  }
  CHECK(timed.metrics.makespan > 20 * time_unit);
}

TEST_CASE("equally near plans go by the metric, or else by the makespan") {
  const std::string plan = "0: (haul cart c1) [10]";
  CHECK(repair(inputs_of(haulers, two_crates, plan), counted_work()).steps.at(1).action == "(haul lift c2)");
  CHECK(repair(inputs_of(haulers, two_crates + least_energy, plan), counted_work()).steps.at(1).action ==
        "(haul cart c2)");
}

TEST_CASE("another objective goes before the distance, and ids still count from the broken plan") {
  Options options = counted_work();
  options.minimize = Objective::metric;
  const Result result = repair(inputs_of(haulers, two_crates + least_energy, "0: (haul lift c1) [9]"), options);
  CHECK(result.method == "repair-metric");
  CHECK(result.metrics.metric_after == 2);
  CHECK_FALSE(result.metrics.metric_before);
  CHECK(result.metrics.distance == 3);
  CHECK(result.steps.at(0).was == "(haul lift c1)");
  CHECK(result.steps.at(1).added);
  CHECK(result.optimality.value().objective == Objective::metric);
  CHECK_THROWS_AS(static_cast<void>(repair(inputs_of(haulers, two_crates, ""), options)), NotApplicable);
}

TEST_CASE("the empty plan of a temporal task gets durative steps") {
  const Result result = repair(inputs_of(haulers, two_crates, ""), counted_work());
  CHECK(result.temporal);
  CHECK(result.metrics.distance == 2);
  CHECK(result.metrics.makespan == 10 * time_unit);
}

TEST_CASE("the user's rules bind a repair") {
  const Inputs both_by_cart = inputs_of(haulers, two_crates, "0: (haul cart c1) [10]\n11: (haul cart c2) [10]");
  const Result in_time = repair(both_by_cart, under("deadline haul 15"));
  CHECK(in_time.metrics.distance == 2);
  CHECK(in_time.metrics.makespan <= 15 * time_unit);
  const Result without_cart = repair(both_by_cart, under("forbid cart"));
  CHECK(without_cart.metrics.distance == 4);
  CHECK(without_cart.optimality.value().proved);
  check_has(message_of<NoRepair>([&] { return repair(both_by_cart, under("forbid c2")); }),
            {"no plan exists, at least without a forbidden step: the goal (done c2) cannot be reached"});
  check_has(message_of<NoRepair>([&] { return repair(both_by_cart, under("deadline haul 5")); }), {"there may be one"});
}

TEST_CASE("a stored result for an earlier problem keeps the rules that still fit") {
  const Inputs earlier = inputs_of(haulers, two_crates, "0: (haul cart c1) [10]\n0: (haul lift c2) [9]");
  const std::string stored = output::to_json(deorder(earlier, under("release c2 30\ndeadline lift 90")));
  std::string problem = replaced(two_crates, "cart lift -", "cart -");
  for (const char* fact : {"(idle lift)", "(= (seconds lift) 9)", "(= (joules lift) 50)"})
    problem = replaced(problem, fact, "");
  const Result result = repair(inputs_of(haulers, problem, stored), counted_work());
  CHECK(result.steps.at(1).was == "(haul lift c2)");
  CHECK(result.steps.at(1).start >= 30 * time_unit);
  check_has(result.warnings.at(0), {"deadline", "lift", "no longer has"});
}

TEST_CASE("a goal that has gone takes its deadline with it") {
  const Inputs earlier = inputs_of(haulers, two_crates, "0: (haul cart c1) [10]\n0: (haul lift c2) [9]");
  const std::string stored = output::to_json(deorder(earlier, under("deadline (done c2) 9")));
  const std::string slower = replaced(replaced(two_crates, " (done c2)", ""), "lift) 9)", "lift) 20)");
  CHECK(repair(inputs_of(haulers, slower, stored), counted_work()).metrics.distance == 0);
}

TEST_CASE("a step that others run inside is made as long as they need") {
  const std::string kiln = R"((:constants a b) (:predicates (hot) (cold) (free) (baked ?p))
    (:durative-action heat :duration (and (>= ?duration 1) (<= ?duration 50))
      :condition (and (at start (cold)) (over all (hot)))
      :effect (and (at start (not (cold))) (at start (hot)) (at end (not (hot)))))
    (:durative-action bake :parameters (?p) :duration (= ?duration 8) :condition (and (at start (free)) (over all (hot)))
      :effect (and (at start (not (free))) (at end (free)) (at end (baked ?p)))))";
  const std::string problem = "(:init (cold) (free)) (:goal (and (baked a) (baked b)))";
  const Result result = repair(inputs_of(kiln, problem, "0: (heat) [10]\n0.01: (bake a) [8]"), counted_work());
  CHECK(result.metrics.distance == 1);
  CHECK(result.metrics.makespan < 17 * time_unit);
}

TEST_CASE("a charge that is too short is lengthened, and no more than it has to be") {
  const std::string battery = R"((:predicates (there)) (:functions (level))
    (:durative-action charge :duration (and (>= ?duration 1) (<= ?duration 100)) :condition (and)
      :effect (at end (increase (level) (* 2 ?duration))))
    (:durative-action drive :duration (= ?duration 30) :condition (at start (>= (level) 30)) :effect (at end (there))))";
  const Result result =
      repair(inputs_of(battery, "(:init (= (level) 0)) (:goal (there))", "0: (charge) [10]\n10.01: (drive) [30]"),
             counted_work());
  CHECK(result.metrics.distance == 0);
  CHECK(result.steps.at(0).duration == 15 * time_unit);
}

TEST_CASE("the goals that are out of reach are named") {
  const std::string domain = R"((:predicates (a) (b) (c) (fuel) (fixed) (lost))
    (:action get-a :precondition (fuel) :effect (and (a) (not (fuel))))
    (:action get-b :precondition (fuel) :effect (and (b) (not (fuel))))
    (:action get-c :effect (c)) (:action lose :effect (not (lost))))";
  try {
    static_cast<void>(repair(inputs_of(domain, "(:init (fuel)) (:goal (and (a) (c) (fixed) (b) (lost)))", "(get-a)"),
                             counted_work()));
    FAIL("it has found a plan");
  } catch (const NoRepair& error) {
    CHECK(error.is_proved);
    CHECK(error.goals == std::vector<std::vector<std::string>>{{"(a)", "(b)"}, {"(fixed)"}, {"(lost)"}});
  }
}

TEST_CASE_FIXTURE(Workspace, "the command says what was wrong and what changed, and its result opens again") {
  write("broken", replaced(read("plan.txt"), "(it)\n", "(<b>)\n"));
  check_has(run("loosen validate domain.pddl problem.pddl broken").err, {"'loosen repair'"});
  const Outcome outcome = run("loosen repair domain.pddl problem.pddl broken -o result.json -o page.html");
  CHECK(outcome.code == 0);
  check_has(outcome.err, {"to mend: broken:3", "the distance is 2, proved", "added #10 (it)"});
  check_has(read("page.html"), {"What was wrong", "(&lt;b&gt;)", "What changed"});
  const Outcome shown = run("loosen show domain.pddl problem.pddl result.json --format json --strict");
  CHECK(shown.out == read("result.json"));
  write("rules", "forbid it");
  const Outcome failed = run("loosen repair domain.pddl problem.pddl broken --constraints rules");
  CHECK(failed.code == 1);
  check_has(failed.err, {"no plan exists"});
}

}  // namespace loosen::testing
