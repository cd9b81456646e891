// A warning says how a slip is read. These tests hold the verdicts to that.
#include "core/errors.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

std::string fault_of(const std::string& domain, const std::string& problem, const std::string& plan) {
  return message_of<InvalidPlan>([&] { return load_bodies(domain, problem, plan); });
}

}  // namespace

TEST_CASE("a step takes the first definition of its action that its arguments fit") {
  const std::string domain = R"((:predicates (key) (inside))
    (:action enter :precondition (key) :effect (inside))
    (:action enter :effect (inside))
    (:action enter :parameters (?door) :effect (inside)))";
  const std::string problem = "(:objects back) (:goal (inside))";
  check_has(fault_of(domain, problem, "(enter)"), {"(key)", "warning: domain.pddl:3:", "defined twice"});
  CHECK(fault_of(domain, problem, "(enter back)").empty());
}

TEST_CASE("a repeated parameter means the last argument") {
  const std::string domain = "(:predicates (p ?x)) (:action a :parameters (?x ?x) :effect (p ?x))";
  CHECK(fault_of(domain, "(:objects u v) (:goal (p v))", "(a u v)").empty());
  check_has(fault_of(domain, "(:objects u v) (:goal (p u))", "(a u v)"), {"stands twice"});
}

TEST_CASE("two goals must both hold, and two :init sections both count") {
  const std::string domain = "(:predicates (p) (q) (r)) (:action a :effect (r))";
  CHECK(fault_of(domain, "(:init (p)) (:init (q)) (:goal (p)) (:goal (q))", "(a)").empty());
  CHECK_FALSE(fault_of(domain, "(:goal (p)) (:goal (r))", "(a)").empty());
  CHECK_FALSE(fault_of(domain, "(:goal (r)) (:goal (p))", "(a)").empty());
}

TEST_CASE("true wins over false, and the last value over the first") {
  const std::string domain = "(:predicates (p)) (:functions (f) (g)) (:durative-action a :duration (= ?duration 9))";
  const auto reaches = [&](const std::string& init, const std::string& goal) {
    return fault_of(domain, "(:init " + init + ") (:goal " + goal + ")", "0.0: (a) [9]").empty();
  };
  CHECK(reaches("(p) (not (p))", "(p)"));
  CHECK(reaches("(at 5 (p)) (at 5 (not (p)))", "(p)"));
  CHECK(reaches("(at 5 (not (p))) (at 5 (p))", "(p)"));
  CHECK(reaches("(= (f) 1) (= (g) 7) (= (f) 2)", "(and (= (f) 2) (= (g) 7))"));
  CHECK(reaches("(at 5 (= (f) 1)) (at 5 (= (f) 2))", "(= (f) 2)"));
}

TEST_CASE("an undeclared type holds its own objects and no others") {
  const std::string domain = "(:types room) (:predicates (p ?x)) (:action a :parameters (?x - tool) :effect (p ?x))";
  const std::string problem = "(:objects saw axe - tool hall - room) (:goal (forall (?x - tool) (p ?x)))";
  CHECK(fault_of(domain, problem, "(a saw) (a axe)").empty());
  check_has(fault_of(domain, problem, "(a saw)"), {"(p axe)", "no type 'tool'"});
  check_has(fault_of(domain, problem, "(a saw) (a axe) (a hall)"), {"step 3"});
}

TEST_CASE("without types, an object that only :init introduces is an object") {
  const std::string domain =
      "(:predicates (p ?x) (q ?x)) (:action a :parameters (?x) :precondition (p ?x) :effect (q ?x))";
  const std::string problem = "(:objects cup) (:init (p cup) (p table)) (:goal (forall (?x) (q ?x)))";
  CHECK(fault_of(domain, problem, "(a cup) (a table)").empty());
  check_has(fault_of(domain, problem, "(a cup)"), {"(q table)", "no object 'table'"});
}

TEST_CASE("an operator may touch its first operand") {
  for (const std::string goal : {"(= (*2 (f)) 12)", "(= (/12 f) 2)", "(= (+1 (f)) 7)", "(= (-1 (f)) -5)", "(= (-1) -1)",
                                 "(= (-f) -6)", "(= (*-2 f) -12)", "(= (*.5 f) 3)", "(>=f 6)", "(<5 f)", "(=6 f)"}) {
    INFO(goal);
    const std::string domain = "(:functions (f)) (:action a)";
    CHECK(fault_of(domain, "(:init (=f 6)) (:goal " + goal + ")", "(a)").empty());
    CHECK_FALSE(fault_of(domain, "(:init (=f 6)) (:goal (not " + goal + "))", "(a)").empty());
  }
}

TEST_CASE("every effect of a 'when' without 'and' is conditional") {
  const std::string domain = "(:predicates (c) (p) (q)) (:action a :effect (when (c) (p) (q)))";
  CHECK(fault_of(domain, "(:init (c)) (:goal (and (p) (q)))", "(a)").empty());
  check_has(fault_of(domain, "(:goal (q))", "(a)"), {"(q)", "no 'and'"});
}

TEST_CASE("a duration without a value is traced to what is unset or zero") {
  const std::string domain = R"((:predicates (idle)) (:functions (way) (speed))
    (:durative-action go :duration (= ?duration (/ (way) (speed)))
      :effect (and (at start (not (idle))) (at end (idle)))))";
  for (const char* plan : {"0.0: (go) [2]", "0.0: (go)", "(go)"}) {
    check_has(fault_of(domain, "(:init (= (speed) 1)) (:goal (and))", plan),
              {"step 1 (go) has no duration: (way) was never given a value"});
    check_has(fault_of(domain, "(:init (= (way) 4) (= (speed) 0)) (:goal (and))", plan),
              {"step 1 (go) has no duration: it divides by zero; (speed) is 0"});
  }
}

TEST_CASE("a metric without a value is traced to what is unset or zero") {
  const auto warnings = [](const std::string& init, const std::string& plan) {
    return load_bodies("(:functions (f)) (:action a) (:durative-action b :duration (= ?duration 1))",
                       "(:init " + init + ") (:goal (and)) (:metric minimize (/ (total-time) (f)))", plan)
        .history.warnings;
  };
  for (const char* plan : {"(a)", "0.0: (b) [1]"}) {
    check_has(warnings("", plan).at(0).text, {"the metric has no value: (f) was never given a value"});
    check_has(warnings("(= (f) 0)", plan).at(0).text, {"the metric has no value: it divides by zero; (f) is 0"});
    CHECK(warnings("(= (f) 1)", plan).empty());
  }
}

TEST_CASE("a failure says that the problem is for another domain") {
  const std::string other = "warning: problem.pddl:1: the problem is for domain 'kitchen'";
  const std::string problem = replaced(trucks_problem, "(:domain trucks)", "(:domain kitchen)");
  const std::string unreadable = replaced(problem, "(at c1 b)", "(cooked)");
  check_has(message_of<parser::InputError>([&] { return load(trucks_domain, unreadable, trucks_plan); }),
            {"'cooked'", other});
  check_has(message_of<InvalidPlan>([&] { return load(trucks_domain, problem, "(load c1 t1 b)"); }), {other});
  check_has(message_of<parser::NoPlan>([&] { return load(trucks_domain, problem, "Search stopped without a plan."); }),
            {other});
}

}  // namespace loosen::testing
