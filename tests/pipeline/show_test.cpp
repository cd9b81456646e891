#include <nlohmann/json.hpp>

#include "loosen/loosen.h"
#include "support/pddl.h"
#include "support/random_pddl.h"
#include "support/random_temporal.h"

namespace loosen::testing {
namespace {

Result shown(Inputs inputs, const std::string& stored) {
  inputs.plan = Source("result.json", stored);
  return show(inputs);
}

void check_shown_unchanged(const Inputs& inputs, const Result& result) {
  const Result again = shown(inputs, output::to_json(result));
  CHECK(output::to_json(again) == output::to_json(result));
  CHECK(output::to_steps_csv(again) == output::to_steps_csv(result));
}

}  // namespace

TEST_CASE("show gives back any result as it was") {
  const Options quick{.time_limit = Seconds(3600), .work_limit = 30};
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const RandomTemporal task(seed, 4, false);
    const Inputs temporal = inputs_of(task.domain(), task.problem(), task.plan());
    for (const Inputs& inputs : {RandomPddl(seed, {.numbers = true}).inputs(), temporal}) {
      check_shown_unchanged(inputs, deorder(inputs));
      check_shown_unchanged(inputs, deorder(inputs, {.method = "mld"}));
      check_shown_unchanged(inputs, reorder(inputs, quick));
    }
  }
}

TEST_CASE("the page of a stored result has what changed, and the input's steps") {
  const Inputs inputs = example_inputs("idle-trucks");
  const Result result = improve(inputs);
  const std::string page = output::to_html(shown(inputs, output::to_json(result)));
  const auto part = [](const std::string& html) {
    return html.substr(html.find("<body>"), html.find("<section id=\"inputs\">") - html.find("<body>"));
  };
  const std::string notice =
      "<p class=\"lead\">This is a stored result. Its steps have been checked again, but not its bound.</p>\n";
  CHECK(replaced(part(page), notice, "") == part(output::to_html(result)));
  check_has(page, {"(drive red north depot), removed", "have been checked, but not its bound"});
}

TEST_CASE("a result that its task does not bear out loses its claims") {
  const Inputs inputs = example_inputs("couriers");
  const auto stored =
      nlohmann::ordered_json::parse(output::to_json(improve(inputs, {.time_limit = Seconds(3600), .work_limit = 5})));
  const auto cause = [&](const Inputs& task, const nlohmann::ordered_json& edited) {
    const Result result = shown(task, edited.dump());
    CHECK_FALSE(result.optimality);
    return result.warnings.empty() ? "" : result.warnings.back();
  };
  const auto with = [&](const char* pointer, const nlohmann::ordered_json& value) {
    nlohmann::ordered_json edited = stored;
    edited[nlohmann::ordered_json::json_pointer(pointer)] = value;
    return edited;
  };
  check_has(cause(inputs, with("/metrics/makespan", 1)), {"its times differ"});
  check_has(cause(inputs, with("/optimality/lower_bound", 1000)), {"its bound"});
  check_has(cause(inputs, with("/orderings", nlohmann::ordered_json::array())), {"orderings"});
  // Only this part is put right, since an earlier release may have worked it out otherwise.
  const Result narrowed = shown(inputs, with("/delay/steps/0/longest", 999).dump());
  CHECK(narrowed.delay.value().rooms.at(0).longest < to_time(999));
  check_has(narrowed.warnings.at(0), {"other durations"});
  check_has(cause(inputs, with("/steps/0/cost", 7)), {"its costs"});
  check_has(cause(inputs, with("/metrics/metric_maximised", true)), {"its metric"});
  check_has(cause(inputs, with("/totals/0/after", 1)), {"its totals"});
  Inputs dearer = inputs;
  dearer.problem = Source("p", replaced(example("couriers/problem.pddl"), "(= (energy) 0)", "(= (energy) 7)"));
  check_has(cause(dearer, stored), {"its metric differs"});
  CHECK_THROWS_AS(shown(inputs, with("/steps/0/start", 30).dump()), InvalidPlan);
}

TEST_CASE("a planner's plan is shown in its own order") {
  const Result result = show(example_inputs("couriers"));
  CHECK(result.metrics.makespan == to_time(96.21));
  CHECK(result.warnings.empty());
  CHECK(show(example_inputs("toy-car")).metrics.ordered_pairs == 36);
}

}  // namespace loosen::testing
