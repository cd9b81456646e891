#include "output/formats.h"

#include <nlohmann/json.hpp>

#include "loosen/loosen.h"
#include "support/pddl.h"

namespace loosen::testing {

TEST_CASE("the timed plan has its annotations in comments") {
  check_has(output::to_timed_plan(solve(toy_car(), "prf")),
            {"; prf: 9 steps, makespan 25 (sequential 29)", "\n0.000: (mvw2) [1.000]   ; #1 slack 4\n",
             "\n5.000: (it) [4.000]     ; #3 critical; after #1 (wheels-at-2); after #2 (pressurized)\n"});
}

TEST_CASE("JSON has the fields of the interface, and a reason for every ordering") {
  const auto json = nlohmann::json::parse(output::to_json(solve(toy_car(), "prf")));
  CHECK(json["format_version"] == 1);
  CHECK(json["steps"][0] ==
        R"j({"id": 1, "action": "(mvw2)", "start": 0, "duration": 1, "slack": 4, "cost": 1})j"_json);
  CHECK(
      json["orderings"][0] ==
      R"j({"before": 1, "after": 3, "reasons": [{"kind": "supports", "condition": "(wheels-at-2)"}], "gap": 0})j"_json);
  for (const auto& ordering : json["orderings"]) CHECK(ordering["reasons"][0]["kind"] != "given");
  CHECK(json["metrics"]["flex"].get<double>() == doctest::Approx(10.0 / 36));
  CHECK(json["metrics"]["cost"] == 9);
  CHECK_FALSE(json.contains("optimality"));
}

TEST_CASE("the plan and the sequence read back as valid plans") {
  const Report report = solve(load(trucks_domain, trucks_problem, trucks_plan), "prf");
  CHECK(load(trucks_domain, trucks_problem, output::to_timed_plan(report)).classical()->plan.order.ordered_pairs() ==
        12);
  CHECK(load(trucks_domain, trucks_problem, output::to_sequence(report)).classical()->plan.order.ordered_pairs() == 15);
}

TEST_CASE("the README's picture is the toy car's chart, with its critical path") {
  const Source durations("durations.csv", example("toy-car/durations.csv"));
  const std::string svg = output::to_svg(reorder(example_inputs("toy-car"), {.durations = durations}));
  check_has(svg, {"<title>#8 (mtt): 2 to 9, critical", "<title>#3 (it): 5 to 9, slack 2"});
  CHECK(svg == example("../docs/toy-car.svg"));
}

TEST_CASE("the README's plan is the deordered toy car") {
  const std::string plan = output::to_timed_plan(solve(toy_car(), "prf"));
  CHECK(has(example("../README.md"), plan.substr(plan.find("\n0.000"))));
}

TEST_CASE("names stay text in every format") {
  Report report = solve(toy_car(), "prf");
  report.steps[0].action = R"(("];x\ </script>))";
  check_has(output::to_dot(report),
            {R"(s1 [label="#1 (\"];x\\ </script>)\n0 to 1"])", "s1 -> s3 [label=\"(wheels-at-2)\"]"});
  check_has(output::to_svg(report), {"(&quot;];x\\ &lt;/script&gt;)"});
  CHECK_FALSE(has(output::to_html(report), "\\ </script>"));
  CHECK(nlohmann::json::parse(output::to_json(report))["steps"][0]["action"] == report.steps[0].action);
}

}  // namespace loosen::testing
