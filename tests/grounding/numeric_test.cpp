#include "loosen/postprocess/methods.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

grounding::LoadedPlan tank(const std::string& plan, const std::string& goal = "(and)") {
  return load_bodies(
      R"((:functions (level) (rate) (unset))
      (:action fill :effect (increase level (rate)))
      (:action leak :effect (decrease (level) 1))
      (:action look :precondition (>= (level) (- (* 2 2 (rate)) (/ 12 2))))
      (:action double :effect (scale-up (level) 2))
      (:action halve :effect (scale-down (level) 2))
      (:action empty :effect (and (assign (level) 0) (assign (unset) (level))))
      (:action bump :effect (increase (unset) 1))
      (:action divide :effect (assign (rate) (/ 1 (level))))
      (:action doubt :precondition (not (< (unset) 0))))",
      "(:init (= level 1) (= (rate) 2)) (:goal " + goal + ") (:metric minimize (+ (* 10 (level)) total-time))", plan);
}

std::uint64_t pairs(const std::string& plan) {
  return solve(tank(plan), "prf").metrics.ordered_pairs;
}

}  // namespace

TEST_CASE("increases commute, and reads and other updates do not") {
  CHECK(pairs("(fill)(leak)(fill)") == 0);
  CHECK(pairs("(fill)(look)(look)") == 2);
  CHECK(pairs("(fill)(double)(halve)") == 3);
}

TEST_CASE("effects read the old state") {
  CHECK_NOTHROW(static_cast<void>(tank("(fill)(double)(empty)(bump)(doubt)", "(and (= (level) 0) (= unset 7))")));
}

TEST_CASE("an undefined value makes a step invalid") {
  const auto verdict = [](const std::string& plan) { return message_of<InvalidPlan>([&] { return tank(plan); }); };
  check_has(verdict("(bump)"), {"(unset) undefined"});
  check_has(verdict("(leak)(divide)"), {"(rate) undefined"});
  check_has(verdict("(doubt)"), {"compares undefined with 0"});
  check_has(verdict("(leak)\n(look)"), {"compares 0 with 2", "(level) was last changed by step 1"});
}

TEST_CASE("every method keeps the reads where they were, and reports the metric") {
  const auto input = tank("(fill)(fill)(look)(leak)(leak)(leak)(leak)");
  for (const Method& method : methods()) {
    const Report report = solve(input, std::string(method.name));
    CHECK(report.metrics.ordered_pairs == (method.name == "schedule" ? 21 : 14));
    CHECK(report.metrics.metric_before == 17);
    CHECK(report.metrics.metric_after == (method.name == "schedule" ? 17 : 13));
    CHECK_FALSE(report.exact);
  }
}

}  // namespace loosen::testing
