// The corners of PDDL 2.1 and 2.2 in instantaneous actions.
#include "postprocess/methods.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

std::string verdict(const std::string& domain, const std::string& problem, const std::string& plan) {
  return message_of<InvalidPlan>([&] { return load_bodies(domain, problem, plan); });
}

/// Of one step with these effects, where (f a) starts at 6 and has to end at `value`.
std::string after_updates(const std::string& effects, int value) {
  return verdict(
      "(:constants a b) (:predicates (on) (off)) (:functions (f ?x))\n(:action set :parameters (?x ?y) "
      ":effect (and (not (on)) (off) " +
          effects + "))",
      "(:init (on) (= (f a) 6)) (:goal (= (f a) " + std::to_string(value) + "))", "(set a a)");
}

std::string numbered(const std::string& prefix, int count) {
  std::string names;
  for (int i = 0; i < count; ++i) names += " " + prefix + std::to_string(i);
  return names;
}

}  // namespace

TEST_CASE("one step may not give a fluent conflicting updates") {
  for (const char* effects : {"(assign (f a) 1) (assign (f a) 5)", "(assign (f ?x) 4) (increase (f ?y) 1)",
                              "(increase (f a) 4) (scale-down (f a) 2)", "(forall (?z) (assign (f a) 5))",
                              "(assign (f a) 1) (when (on) (assign (f a) 5))"}) {
    check_has(after_updates(effects, 5), {"step 1 (set a a)", "gives (f a) conflicting updates"});
  }
  CHECK(after_updates("(increase (f ?x) 2) (decrease (f ?y) 3)", 5).empty());
  CHECK(after_updates("(forall (?z) (increase (f a) (f a)))", 18).empty());
  CHECK(after_updates("(assign (f a) 5) (when (off) (assign (f a) 1))", 5).empty());
}

TEST_CASE("a variable repeated in a rule's head makes the arguments equal") {
  const std::string domain =
      "(:predicates (adult ?p) (may-sign ?p ?q)) (:derived (may-sign ?p ?p) (adult ?p))"
      "(:action grow :parameters (?p) :effect (adult ?p))"
      "(:action sign :parameters (?p ?q) :precondition (may-sign ?p ?q))";
  const std::string problem = "(:objects kid ann) (:init (adult ann)) (:goal (and))";
  CHECK(verdict(domain, problem, "(sign ann ann)").empty());
  check_has(verdict(domain, problem, "(sign kid ann)"), {"(may-sign kid ann)"});
  check_has(verdict(domain, problem, "(grow kid)(sign ann kid)"), {"(may-sign ann kid)"});
}

TEST_CASE("no method's result depends on the order of a sum") {
  const auto input = load_bodies(
      "(:predicates (p)) (:functions (f)) (:action a :effect (and (p) (increase (f) 100000000)))"
      "(:action b :precondition (p) :effect (decrease (f) 100000000)) (:action c :effect (increase (f) 0.1))",
      "(:init (= (f) 0)) (:goal (= (f) 0.3))", "(a)(b)(c)(c)(c)");
  for (const Method& method : methods())
    CHECK(solve(input, std::string(method.name)).metrics.ordered_pairs == (method.name == "schedule" ? 10 : 1));
}

TEST_CASE("comparisons have no tolerance") {
  const auto reaches = [](const std::string& goal) {
    return verdict("(:functions (f)) (:action a :effect (increase (f) 0.1))",
                   "(:init (= (f) 0.2)) (:goal " + goal + ")", "(a)")
        .empty();
  };
  CHECK(reaches("(<= (f) 0.3)"));
  CHECK_FALSE(reaches("(> (f) 0.3)"));
  CHECK_FALSE(reaches("(>= (f) 0.3000000000001)"));
}

TEST_CASE("derived predicates over static atoms narrow quantifiers, also through recursion") {
  const std::string domain = R"((:predicates (next ?a ?b) (link ?a ?b) (reach ?a ?b) (far ?a) (lit ?a))
    (:derived (link ?a ?b) (next ?a ?b))
    (:derived (reach ?a ?b) (or (link ?a ?b) (exists (?c) (and (link ?a ?c) (reach ?c ?b)))))
    (:derived (far ?a) (exists (?b ?c ?d ?e ?f)
      (and (link ?a ?b) (link ?b ?c) (link ?c ?d) (link ?d ?e) (link ?e ?f) (not (reach ?f ?a)))))
    (:action light :parameters (?a) :precondition (far ?a) :effect (lit ?a)))";
  // A chain of 40 whose last ten form a ring.
  std::string links = "(next o39 o30)";
  for (int i = 0; i < 39; ++i) links += "(next o" + std::to_string(i) + " o" + std::to_string(i + 1) + ")";
  const std::string problem = "(:objects" + numbered("o", 40) + ") (:init " + links + ") (:goal (and))";
  const auto input = load_bodies(domain, problem, "(light o0)(light o29)");
  CHECK(input.classical()->plan.task->steps[0].consumes.empty());
  CHECK(input.classical()->plan.task->exact);
  check_has(verdict(domain, problem, "(light o30)"), {"(far o30)"});
}

TEST_CASE("a limit's message names the rule or action, and its line") {
  const std::string domain = R"((:predicates (p ?a ?b ?c ?d ?e) (q))
    (:derived (q) (forall (?a ?b ?c ?d ?e) (p ?a ?b ?c ?d ?e)))
    (:action ask :precondition (q))
    (:action tell :effect (forall (?a ?b ?c ?d ?e) (p ?a ?b ?c ?d ?e))))";
  const auto limit = [&](const std::string& plan) {
    return message_of<LimitExceeded>(
        [&] { return load_bodies(domain, "(:objects" + numbered("o", 200) + ") (:goal (and))", plan); });
  };
  check_has(limit("(ask)"), {"rule", "'q'", "domain.pddl:2"});
  check_has(limit("(tell)"), {"'tell'", "domain.pddl:4"});
}

TEST_CASE("a message names the basic atom under a derived one, and who changed it") {
  const std::string domain = R"((:predicates (in ?p) (alone ?p) (calm ?p))
    (:derived (alone ?p) (forall (?q) (or (= ?q ?p) (not (in ?q)))))
    (:derived (calm ?p) (alone ?p))
    (:action enter :parameters (?p) :effect (in ?p))
    (:action nap :parameters (?p) :precondition (calm ?p)))";
  check_has(verdict(domain, "(:objects ann bob) (:init (in bob)) (:goal (and))", "(nap ann)"),
            {"(calm ann): false, because (in bob) is true from the start"});
  check_has(verdict(domain, "(:objects ann bob) (:goal (calm ann))", "(enter bob)"),
            {"(in bob) is true since step 1 (enter bob)"});
}

TEST_CASE("a message names the value that was never set") {
  const std::string domain = R"((:functions (total-cost) (toll ?a))
    (:action pay :parameters (?a) :effect (increase (total-cost) (* 2 (toll ?a))))
    (:action ask :parameters (?a) :precondition (< (+ (toll ?a) (total-cost)) 9)))";
  const std::string problem = "(:objects x y) (:init (= (total-cost) 0) (= (toll x) 1)) (:goal (and))";
  check_has(verdict(domain, problem, "(pay x)(pay y)"), {"step 2", "(toll y) was never given a value"});
  check_has(verdict(domain, problem, "(ask x)(ask y)"), {"step 2", "(toll y) was never given a value"});
}

}  // namespace loosen::testing
