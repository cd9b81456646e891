#include "grounding/loaded_plan.h"

#include "postprocess/methods.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

grounding::LoadedPlan loaded_from(const Inputs& inputs) {
  return grounding::LoadedPlan::load(inputs.domain, inputs.problem, inputs.plan);
}

}  // namespace

TEST_CASE("an algorithm of one's own gets a task from PDDL, and has its result checked") {
  const grounding::LoadedPlan loaded =
      loaded_from(inputs_of(R"((:predicates (lit) (read)) (:functions (pages))
      (:action light :effect (lit)) (:action write :effect (increase (pages) 1))
      (:action read :precondition (and (lit) (>= (pages) 0)) :effect (read)))",
                            "(:init (= (pages) 0)) (:goal (read))", "(light) (write) (read)"));
  CHECK(loaded.temporal() == nullptr);
  const Solution solution = find_method("kk")->run(loaded.plan(), {});
  // No order of the update breaks the comparison, so only the light comes first.
  const Report report = loaded.report(solution, "mine");
  CHECK(report.method == "mine");
  CHECK(report.metrics.ordered_pairs == 1);
  CHECK(report.metrics.input_ordered_pairs == 3);
  const Solution unordered{loaded.plan().with(Order(3, {})), solution.schedule};
  CHECK_THROWS_AS(static_cast<void>(loaded.report(unordered, "mine")), std::logic_error);
}

TEST_CASE("the same for a temporal plan, whose report has the warnings of loading") {
  const grounding::LoadedPlan loaded = loaded_from(
      inputs_of("(:durative-action rest :duration (= ?duration 2))", "(:goal (and))", "0: (rest)\n1: (rest)"));
  CHECK_THROWS_AS(static_cast<void>(loaded.plan()), std::logic_error);
  const Report report = loaded.report(find_method("prf")->run_temporal(*loaded.temporal(), {}), "mine");
  CHECK(report.metrics.makespan == to_time(2));
  check_has(report.warnings.at(0), {"one after another"});
}

}  // namespace loosen::testing
