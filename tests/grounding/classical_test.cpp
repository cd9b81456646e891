#include "support/pddl.h"

namespace loosen::testing {
namespace {

std::string verdict(const std::string& from, const std::string& to) {
  return message_of<InvalidPlan>([&] { return load(trucks_domain, trucks_problem, replaced(trucks_plan, from, to)); });
}

}  // namespace

TEST_CASE("an invalid plan names the step, its line, each unmet condition and who destroyed it") {
  check_has(verdict("(load c2 t2 a)", "; a comment\n(load c1 t1 a)"),
            {"plan.txt:5: step 4 (load c1 t1 a)", "(at t1 a): last destroyed by step 2 (drive t1 a b) on line 2",
             "(at c1 a): last destroyed by step 1"});
  check_has(verdict("(drive t2 a c)", "(drive t2 a a)"), {"(road a a): false in the initial state"});
  const std::string goals = verdict("(unload c2 t2 c)", "");
  check_has(goals, {"goals unmet", "(at c2 c)"});
  CHECK_FALSE(has(goals, "(at c1 b)"));
}

TEST_CASE("a step that the task does not have makes the plan invalid") {
  check_has(verdict("(drive t1", "(drvie t1"), {"plan.txt:2:", "did you mean 'drive'"});
  check_has(verdict("(drive t1", "(drive t11"), {"no object 't11'"});
  check_has(verdict("(drive t1", "(drive c1"), {"'c1' is not of type 'truck'"});
  check_has(verdict("(drive t1 a b)", "(drive t1 a)"), {"takes 3"});
}

TEST_CASE("an add wins over a delete, which still conflicts") {
  const auto input =
      load_bodies("(:predicates (p)) (:action blink :effect (and (p) (not (p)))) (:action set :effect (p))",
                  "(:goal (p))", "(set)\n(blink)");
  CHECK(input.classical()->plan.task->steps[1].threatens.size() == 1);
  CHECK(solve(input, "prf").metrics.ordered_pairs == 1);
}

TEST_CASE("costs order nothing, and a zero duration still separates") {
  const Report report = solve(
      load(trucks_domain, trucks_problem, trucks_plan, {.durations = grounding::LoadOptions::Durations::cost}), "prf");
  CHECK(report.metrics.ordered_pairs == 6);
  CHECK(report.metrics.cost == 8.5);
  CHECK(report.steps[0].duration == 0);
  CHECK(report.steps[1].start == report.epsilon);
  CHECK(report.steps[2].start == report.epsilon + 4 * time_unit);
  CHECK(report.exact);
}

TEST_CASE("steps shorter than epsilon still run back to back") {
  const Report report = solve(
      load(trucks_domain, trucks_problem, trucks_plan, {.durations = parser::Source("times.csv", "load,0.0004\n*,1")}),
      "prf");
  CHECK(report.steps[1].start == 400);
  CHECK(report.epsilon == 400);
}

TEST_CASE("steps that share a timestamp are unordered") {
  const std::string plan =
      "1: (drive t1 a b)\n0: (load c1 t1 a)\n0: (load c2 t2 a)\n1: (drive t2 a c)\n2: (unload c1 t1 b)\n3: (unload c2 "
      "t2 c)";
  CHECK(load(trucks_domain, trucks_problem, plan).classical()->plan.order.ordered_pairs() == 13);
  CHECK_THROWS_AS(static_cast<void>(load(trucks_domain, trucks_problem, replaced(plan, "0: (load c2", "1: (load c2"))),
                  InvalidPlan);
}

TEST_CASE("an order can be valid for different reasons in different linearisations") {
  const std::string domain =
      "(:predicates (p) (q) (done)) (:action swap :effect (and (not (p)) (q)))"
      "(:action use :precondition (or (p) (q)) :effect (done))";
  const auto input = load_bodies(domain, "(:init (p)) (:goal (done))", "0: (swap)\n0: (use)");
  CHECK(input.history.warnings.empty());
  CHECK(input.classical()->plan.order.ordered_pairs() == 0);
  CHECK(solve(input, "kk").metrics.ordered_pairs == 0);
}

TEST_CASE("quantifiers over many objects follow the static facts") {
  std::string objects;
  std::string links;
  for (int i = 0; i < 300; ++i) {
    objects += " o" + std::to_string(i);
    links += "(next o" + std::to_string(i) + " o" + std::to_string((i + 1) % 300) + ")";
  }
  const std::string domain = R"((:predicates (next ?a ?b) (lit ?a))
    (:action light :parameters (?a)
      :precondition (forall (?b) (imply (or (next ?b ?a) (next ?a ?b)) (not (lit ?b))))
      :effect (forall (?b ?c ?d ?e) (when (and (next ?a ?b) (next ?b ?c) (next ?c ?d) (next ?d ?e)) (lit ?e)))))";
  const std::string problem = "(:objects" + objects + ") (:init " + links + ") (:goal (lit o4))";
  const auto input = load_bodies(domain, problem, "(light o5)\n(light o0)\n(light o20)");
  CHECK(input.classical()->plan.task->steps[0].consumes.size() == 1);
  CHECK(input.classical()->plan.task->steps[2].consumes.empty());
  check_has(message_of<InvalidPlan>([&] { return load_bodies(domain, problem, "(light o0)\n(light o3)"); }),
            {"(lit o4)"});
}

TEST_CASE("side files: the more specific entry wins") {
  const auto input =
      load(trucks_domain, trucks_problem, trucks_plan,
           {.durations = parser::Source("times.csv", "(drive t2 a c),1/4\ndrive,9\nload,1\nunload,3"),
            .non_concurrent = parser::Source("pairs.txt", "# one crane\nload\n(drive t1 a b), (drive t2 a c)")});
  const Report report = solve(input, "prf");
  CHECK(report.steps[1].duration == 9 * time_unit);
  CHECK(report.steps[4].duration == time_unit / 4);
  CHECK(report.steps[3].start == time_unit);
  CHECK(report.steps[4].start == 10 * time_unit);
  CHECK(input.history.warnings.empty());
}

}  // namespace loosen::testing
