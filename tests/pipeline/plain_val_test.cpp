// VAL without options joins points that are at most 0.001 apart.
#include "loosen/loosen.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

Inputs joinery(const std::string& glue_start) {
  return inputs_of(
      R"((:predicates (sawn) (glued)) (:durative-action saw :duration (= ?duration 5) :effect (at end (sawn)))
    (:durative-action glue :duration (= ?duration 2) :condition (at start (sawn)) :effect (at end (glued))))",
      "(:init) (:goal (glued))", "0: (saw) [5]\n" + glue_start + ": (glue) [2]");
}

std::string first_comment(const Result& result) {
  const std::string text = output::to_timed_plan(result);
  return text.substr(0, text.find('\n'));
}

}  // namespace

TEST_CASE("an input that needs no tolerance gives a result that needs none") {
  const Result roomy = deorder(joinery("5.01"));
  CHECK(roomy.steps[1].start == to_time(5.002));
  CHECK_FALSE(has(output::to_timed_plan(roomy), "VAL"));

  const Result tight = reorder(joinery("5.0012"), {.constraints = Source("c", "deadline glue 7.0012")});
  CHECK(tight.steps[1].start > to_time(5.001));
  CHECK(tight.warnings.empty());
}

TEST_CASE("any other input gets 0.001, and the result names the tolerance") {
  for (const char* start : {"5.0002", "5.001"}) {
    const Result result = deorder(joinery(start));
    CHECK(result.steps[1].start == to_time(5.001));
    check_has(first_comment(result), {"-t 0.001"});
  }
}

TEST_CASE("steps that last 0 are far enough apart too") {
  const Inputs inputs =
      inputs_of("(:predicates (p) (q)) (:action a :effect (p)) (:action b :precondition (p) :effect (q))",
                "(:init) (:goal (q))", "(a) (b)");
  CHECK(deorder(inputs, {.durations = Source("t", "*,0")}).steps[1].start == to_time(0.002));
}

}  // namespace loosen::testing
