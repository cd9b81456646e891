// Durative steps that last 0 or nearly so, and the reach of rounded durations.
#include "postprocess/methods.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

grounding::InputPlan one_action(const std::string& action, const std::string& problem, const std::string& plan) {
  return load_bodies("(:predicates (p) (g)) (:functions (x) (y)) (:durative-action a " + action + ")", problem, plan,
                     {.accepts_rounded_times = true});
}

std::string fault_in_action(const std::string& action, const std::string& problem, const std::string& plan) {
  return message_of<InvalidPlan>([&] { return one_action(action, problem, plan); });
}

}  // namespace

TEST_CASE("a duration that was rounded to 0 does not switch off an invariant") {
  const std::string action = ":duration (= ?duration 0.001) :condition (over all (p))";
  check_has(fault_in_action(action, "(:goal (and))", "0.000: (a) [0.000]"), {"(p)"});
  CHECK(fault_in_action(action, "(:init (p)) (:goal (and))", "0.000: (a) [0.000]").empty());
}

TEST_CASE("a conditional effect from the start to the end fires in a step that lasts 0") {
  const auto input = one_action(":duration (= ?duration 0) :effect (when (at start (p)) (at end (g)))",
                                "(:init (p) (at 9 (not (p)))) (:goal (g))", "0.0: (a) [0]");
  for (const char* method : {"prf", "reorder"})
    CHECK(checked(input, find_method(method)->run_temporal(*input.temporal(), patient()), method).steps[0].start == 0);
}

TEST_CASE("no rounding separates the two ends of a step that lasts 0") {
  check_has(fault_in_action(":duration (= ?duration 0) :condition (at end (p)) :effect (at start (p))", "(:goal (and))",
                            "0.000: (a) [0]"),
            {"conflict over (p)"});
}

TEST_CASE("comparisons are tolerant only where a rounded duration reaches them") {
  const std::string third = ":duration (= ?duration (/ 1 3)) :effect (at end (increase (x) (* 3 ?duration)))";
  const std::string whole = ":duration (= ?duration 1) :effect (at end (increase (x) ?duration))";
  const std::string init = "(:init (= (x) 0) (= (y) 0))";
  CHECK(fault_in_action(third, init + "(:goal (>= (x) 1))", "0: (a) [0.33333]").empty());
  CHECK_FALSE(fault_in_action(third, init + "(:goal (>= (y) 0.00005))", "0: (a) [0.33333]").empty());
  CHECK_FALSE(fault_in_action(whole, init + "(:goal (>= (x) 1.00005))", "0: (a) [1]").empty());
}

TEST_CASE("a number that leaves the range is a limit, and no verdict") {
  std::string plan;
  for (int i = 0; i < 14; ++i) plan += "(square)";
  for (const std::string start : {"10", "0.1"}) {
    CHECK_THROWS_AS(static_cast<void>(load_bodies("(:functions (x)) (:action square :effect (scale-up (x) (x)))",
                                                  "(:init (= (x) " + start + ")) (:goal (> (x) 0))", plan)),
                    LimitExceeded);
  }
}

}  // namespace loosen::testing
