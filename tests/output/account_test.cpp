#include "output/view/account.h"

#include "loosen/loosen.h"
#include "output/view/opening.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

/// The planner has already overlapped its two steps.
Inputs overlapping_steps() {
  return inputs_of(R"((:predicates (done ?x))
      (:durative-action work :parameters (?x) :duration (= ?duration 4) :condition () :effect (at end (done ?x))))",
                   "(:objects a b) (:init) (:goal (and (done a) (done b)))", "0: (work a) [4]\n1: (work b) [4]\n");
}

}  // namespace

TEST_CASE("the opening sentence says what came in, what came out, and what is proved") {
  CHECK(output::opening_sentence(solve(toy_car(), "reorder")) ==
        "The input plan takes 29 time units for its 9 steps; reordered, it takes 18 (38% less), which is proved "
        "optimal among all orders of these steps.");
  check_has(output::opening_sentence(solve(toy_car(), "prf")), {"it takes 25 (14% less), which is not proved"});
  check_has(output::opening_sentence(solve(toy_car(), "deorder-orderings")),
            {"orders 26 pairs of steps (before: 36), which is proved optimal among all ways to remove orderings"});
}

TEST_CASE("it claims no more than the result does") {
  Report report = solve(toy_car(), "reorder");
  report.exact = false;
  report.choices.effects = true;
  CHECK_FALSE(has(output::opening_sentence(report), "proved"));
  check_has(output::opening_sentence(report), {"which conditional effects fire"});
  report.optimality = Optimality{Objective::makespan, false, to_time(17)};
  check_has(output::opening_sentence(report), {"not proved", "is 17 (6% less), for these choices"});
}

TEST_CASE("a result is set against the input's own makespan") {
  const Result result = deorder(overlapping_steps());
  check_has(output::headline(result), {"makespan 4 (input 5)"});
  check_has(output::opening_sentence(result), {"it takes 4 (20% less)"});
  for (const std::string& text : {output::to_html(result), output::to_svg(result)})
    check_has(text, {"The input plan takes 5 time units", "Before: 2 steps in 5 time units"});
}

TEST_CASE("an input that is not taken at its own times is said to be") {
  const auto sentence = [](const std::string& plan) {
    return output::opening_sentence(
        deorder(inputs_of("(:predicates (p)) (:action a :parameters () :effect (p))", "(:init) (:goal (p))", plan)));
  };
  CHECK(sentence("0: (a) [1]\n1: (a) [1]\n").starts_with("The input plan takes 2 "));
  CHECK(sentence("0: (a) [1]\n30: (a) [1]\n").starts_with("Run as early as its order"));
}

TEST_CASE("a file name that is not UTF-8 leaves the picture well-formed") {
  Inputs inputs = example_inputs("toy-car");
  inputs.plan = Source("caf\xe9.txt", example("toy-car/plan.txt"));
  check_has(output::to_svg(deorder(inputs)), {"caf\uFFFD.txt"});
}

TEST_CASE("the origin has the input's steps as they were") {
  const Result result = improve(example_inputs("idle-trucks"));
  REQUIRE(result.origin);
  std::string plan;
  for (const InputStep& step : result.origin->steps) {
    CHECK(step.start == to_time(static_cast<double>(step.number - 1)));
    plan += step.action + "\n";
  }
  CHECK(has(example("idle-trucks/plan.txt"), plan));
  CHECK(result.origin->steps.size() == 7);
  for (const std::string& text : {output::to_html(result), output::to_svg(result)}) {
    check_has(text, {"with 3 steps given other objects and 1 removed", "What changed", "(load jam red depot)",
                     "#4 (drive red north depot), removed"});
  }
}

TEST_CASE("the page and the picture state the inputs, the warnings and the version") {
  const Result result = deorder(example_inputs("toy-car"), {.durations = Source("<b>.csv", "pac,5\n*,1\n"),
                                                            .non_concurrent = Source("none.txt", ""),
                                                            .constraints = Source("limits.txt", "release pac 2\n")});
  REQUIRE(result.warnings.size() == 1);
  for (const std::string& text : {output::to_html(result), output::to_svg(result)}) {
    check_has(text, {"plan.txt (sequential IPC plan)", "From &lt;b&gt;.csv", "1 release time", "limits.txt",
                     "Warning:", std::string(version())});
    CHECK_FALSE(has(text, "<b>"));
  }
}

TEST_CASE("a stored result, an empty plan and steps without time can be drawn") {
  const Report stored = output::from_json(output::to_json(solve(toy_car(), "prf")));
  const Inputs nothing = inputs_of("(:predicates (p)) (:action a :parameters () :effect (p))",
                                   "(:init (p)) (:goal (p))", "; cost = 0 (unit cost)\n");
  const Result instant = deorder({nothing.domain, nothing.problem, Source("plan.txt", "(a)\n")},
                                 {.durations = Source("durations.csv", "a,0\n")});
  for (const Report& report : {stored, deorder(nothing), instant}) {
    for (const std::string& text : {output::to_html(report), output::to_svg(report)}) {
      check_has(text, {"After: " + output::counted(report.steps.size(), "step")});
      for (const char* fault : {"\"nan", "\"-nan", "\"inf", "nan%"}) CHECK_FALSE(has(text, fault));
    }
  }
}

TEST_CASE("CSV has a row for each step, and no formula") {
  Report report = solve(toy_car("", "release mvw2 1\ndeadline mvs 40\nresource hand 1 pac it"), "prf");
  report.steps[0].action = "=1+1";
  const std::string csv = output::to_steps_csv(report);
  CHECK(std::ranges::count(csv, '\n') == 10);
  check_has(csv, {"id,action,start,duration,end,slack,critical,cost,release,deadline,after,agents,blocks,resources,"
                  "no_overlap,added,was,notes\n",
                  "\n1,'=1+1,1,1,2,3,0,1,1,,", "\n3,(it),5,4,9,0,1,1,,,1 2,,,hand,", "\n9,(mvs),22,3,25,0,1,1,,40,8,"});
}

}  // namespace loosen::testing
