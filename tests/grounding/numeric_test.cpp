#include "output/formats.h"
#include "postprocess/methods.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

grounding::InputPlan tank(const std::string& plan, const std::string& goal = "(and)") {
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
  check_has(verdict("(leak)(divide)"), {"(rate) undefined: it divides by zero", "(level) is 0"});
  check_has(verdict("(doubt)"), {"cannot be evaluated: (unset) was never given a value"});
  check_has(verdict("(leak)\n(look)"), {"compares 0 with 2", "(level) was last changed by step 1"});
}

TEST_CASE("a read keeps only the orderings that its comparison needs, and every method reports the metric") {
  const auto input = tank("(fill)(fill)(look)(leak)(leak)(leak)(leak)");
  for (const Method& method : methods()) {
    CAPTURE(std::string(method.name));
    const Report report = solve(input, std::string(method.name));
    // The look sees 5 and needs 2, so it can do without one fill and ahead of just three leaks.
    const bool is_definite = method.name == "prf" || method.minimizes == Objective::makespan;
    CHECK(report.metrics.ordered_pairs == (method.name == "schedule" ? 21 : is_definite ? 14 : 7));
    CHECK(report.metrics.metric_before == 17);
    CHECK(report.metrics.metric_after == (method.name == "schedule" ? 17 : 13));
    CHECK_FALSE(report.exact);
  }
}

TEST_CASE("a comparison that no order can break orders nothing, but its step overlaps no update") {
  const auto input =
      load_bodies(R"((:functions (level) (depth))
      (:action look :precondition (<= (* (level) (depth)) 12))
      (:action fill :effect (increase (level) 1))
      (:action reset :effect (assign (level) 2))
      (:action dig :effect (assign (depth) 3)))",
                  "(:init (= (level) 0) (= (depth) 1)) (:goal (and))", "(fill)(look)(reset)(dig)(fill)(look)");
  for (const char* method : {"kk", "mld", "blocks"}) {
    const Report report = solve(input, method);
    CHECK(report.metrics.ordered_pairs == 0);
    CHECK(report.non_concurrent.size() == 10);
    CHECK(report.exact);
  }
}

TEST_CASE("what the metric or an undefined value depends on keeps its order") {
  const auto ordered = [](const std::string& plan) { return solve(tank(plan), "kk").metrics.ordered_pairs; };
  CHECK(ordered("(fill)(double)") == 1);
  CHECK(ordered("(empty)(bump)") == 1);
  CHECK(ordered("(divide)(leak)") == 1);
}

TEST_CASE("a result reads back with the updates that it has freed, with blocks too") {
  // Any five of the leaks may come before a look, and there are far too many ways to try them all.
  std::string plan = "(look)(look)";
  for (int leak = 0; leak < 60; ++leak) plan += leak % 2 == 0 ? "(leak)" : "(take)(give)(leak)";
  const auto tank_with = [](const std::string& steps) {
    return load_bodies(R"((:predicates (free)) (:functions (level))
        (:action look :precondition (>= (level) 0)) (:action leak :effect (decrease (level) 1))
        (:action take :precondition (free) :effect (not (free)))
        (:action give :precondition (not (free)) :effect (free)))",
                       "(:init (free) (= (level) 5)) (:goal (and))", steps);
  };
  for (const char* method : {"mld", "blocks"}) {
    const Report report = solve(tank_with(plan), method);
    CHECK(tank_with(output::to_json(report)).classical()->plan.task->choices == Choices{.updates = true});
  }
}

TEST_CASE("in a long plan a read keeps its place among many updates, unless no order can break it") {
  std::string plan;
  for (int round = 0; round < 1000; ++round) plan += "(fill)(look)(leak)";
  const std::string domain = R"((:functions (level)) (:action look :precondition (>= (level) LEAST))
      (:action fill :effect (increase (level) 1)) (:action leak :effect (decrease (level) 1)))";
  const auto ordered = [&](const std::string& least, const std::string& method) {
    const auto input = load_bodies(replaced(domain, "LEAST", least), "(:init (= (level) 0)) (:goal (and))", plan);
    return find_method(method)
        ->run(grounding::with_freed_updates(input).classical()->plan, {})
        .plan.order.ordered_pairs();
  };
  CHECK(ordered("0", "kk") == ordered("0", "prf"));
  CHECK(ordered("-1000", "kk") == 0);
}

}  // namespace loosen::testing
