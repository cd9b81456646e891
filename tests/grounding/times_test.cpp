#include "grounding/check/input_times.h"
// Written times and durations: what they mean, and how far they may be off.
#include "output/wording.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using grounding::LoadOptions;

const std::string bakery = R"((:predicates (warm) (baked) (open) (sold)) (:functions (level))
  (:durative-action heat :duration (= ?duration 2) :effect (at end (warm)))
  (:durative-action bake :duration (= ?duration 3) :condition (at start (warm)) :effect (at end (baked)))
  (:durative-action sell :duration (= ?duration 4.004) :condition (over all (open)) :effect (at end (sold)))
  (:durative-action fill :duration (>= ?duration 1) :effect (at end (increase (level) ?duration)))
  (:durative-action rest :duration (and (> ?duration 1) (< ?duration 2))))";

grounding::InputPlan bake(const std::string& plan, const std::string& goal, const std::string& init = "",
                          LoadOptions options = {}) {
  return load_bodies(bakery, "(:init (= (level) 0) " + init + ") (:goal (and " + goal + "))", plan, std::move(options));
}

std::string baking_fault(const std::string& plan, const std::string& goal, const std::string& init = "",
                         const LoadOptions& options = {}) {
  return message_of<InvalidPlan>([&] { grounding::check_input_times(bake(plan, goal, init, options)); });
}

Report result(const grounding::InputPlan& input, const std::string& method) {
  return report_of(*find_method(method), input, patient());
}

}  // namespace

TEST_CASE("decimals are times, and whole numbers in a row number a list, with a warning") {
  check_has(baking_fault("0.000: (heat)\n1.000: (bake)", "(baked)"), {"starting at 1", "(warm)"});
  CHECK(baking_fault("0.0: (heat)\n2.5: (bake)", "(baked)").empty());
  const auto list = bake("0: (heat)\n1: (bake)", "(baked)");
  REQUIRE(list.history.warnings.size() == 1);
  check_has(list.history.warnings[0].text, {"one after another"});
}

TEST_CASE("an explicit epsilon is demanded of the input") {
  const std::string plan = "0: (heat) [2]\n2.001: (bake) [3]";
  const LoadOptions half{.epsilon = time_unit / 2};
  CHECK(baking_fault(plan, "(baked)").empty());
  check_has(baking_fault(plan, "(baked)", "", half), {"(heat)", "(bake)", "0.5"});
  CHECK(baking_fault(replaced(plan, "2.001", "2.5"), "(baked)", "", half).empty());
  CHECK(baking_fault("0: (heat) [2]\n2.001: (fill) [3]", "", "", half).empty());
  check_has(baking_fault("0: (heat) [2.4]", "", "", half), {"its duration must be 2"});
}

TEST_CASE("a rounded duration counts as the domain's own") {
  const std::string window = "(at 2 (open)) (at 6 (not (open)))";
  check_has(baking_fault("2: (sell) [4.00]", "(sold)", window), {"(open)"});
  const auto input = bake("2: (sell) [4.00]", "(sold)", replaced(window, "6", "6.01"));
  for (const char* method : {"prf", "reorder"}) CHECK(result(input, method).steps[0].duration == to_time(4.004));
  check_has(baking_fault("2: (sell) [4.01]", "(sold)", "(open)"), {"its duration must be 4.004"});
}

TEST_CASE("strict bounds on a duration are strict") {
  CHECK(baking_fault("0: (rest) [1.5]", "").empty());
  CHECK_FALSE(baking_fault("0: (rest) [1.000]", "").empty());
  CHECK_FALSE(baking_fault("0: (rest) [2.000]", "").empty());
  CHECK(result(bake("(rest)", ""), "reorder").metrics.makespan > time_unit);
}

TEST_CASE("gaps that were rounded away are restored only on request, and with a warning") {
  const std::string plan = "0.00: (heat) [2.00]\n2.00: (bake) [3.00]";
  CHECK_FALSE(baking_fault(plan, "(baked)").empty());
  const LoadOptions lenient{.accepts_rounded_times = true};
  const Report report = result(bake(plan, "(baked)", "", lenient), "prf");
  CHECK(report.steps[1].start == 2 * time_unit + default_epsilon);
  REQUIRE(report.warnings.size() == 1);
  check_has(report.warnings[0], {"rounded"});
  CHECK_FALSE(baking_fault(replaced(plan, "2.00:", "1.90:"), "(baked)", "", lenient).empty());
}

TEST_CASE("a step without a written duration gets the shortest that works") {
  const Report report = result(bake("(fill)", "(>= (level) 5)"), "reorder");
  CHECK(report.metrics.makespan >= 5 * time_unit);
  CHECK(report.metrics.makespan < to_time(5.01));
  CHECK_FALSE(report.exact);
  check_has(output::remarks(report).at(0), {"the duration of each step"});
}

TEST_CASE("a result that is longer than its input says why") {
  const Report report = result(bake("0: (heat) [2]\n2.0005: (bake) [3]", "(baked)"), "reorder");
  CHECK(report.metrics.makespan == to_time(5.001));
  const std::vector<std::string> remarks = output::remarks(report);
  CHECK_FALSE(has(remarks.at(0), "proved optimal"));
  check_has(remarks.at(1), {"the input takes only 5.0005", "epsilon of 0.001"});
}

}  // namespace loosen::testing
