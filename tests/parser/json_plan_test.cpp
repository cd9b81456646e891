#include "output/formats.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

const std::string minimal = R"json({"steps": [
  {"id": 7, "action": "(DRIVE t1 a b)"},
  {"id": 2, "action": "(load c1 t1 a)"}],
 "orderings": [{"before": 2, "after": 7}]})json";

grounding::InputPlan load_json(const std::string& json) {
  return load(trucks_domain, replaced(trucks_problem, "(at c1 b) (at c2 c)", "(at t1 b)"), json);
}

template <class Error = parser::InputError>
std::string error_with(const std::string& from, const std::string& to) {
  return message_of<Error>([&] { return load_json(replaced(minimal, from, to)); });
}

}  // namespace

TEST_CASE("a result reads back as the same partial order") {
  const Report report = solve(load(trucks_domain, trucks_problem, trucks_plan), "prf");
  const auto again = load(trucks_domain, trucks_problem, output::to_json(report));
  CHECK(again.classical()->plan.order.ordered_pairs() == 6);
  CHECK(output::to_timed_plan(solve(again, "prf")).find("0.000: (load c2 t2 a)") != std::string::npos);
}

TEST_CASE("steps and orderings are enough, and ids are kept") {
  const Report report = solve(load_json(minimal), "prf");
  CHECK(report.steps[1].number == 7);
  CHECK(report.steps[1].action == "(drive t1 a b)");
}

TEST_CASE("a bad result is traced to its line") {
  check_has(error_with("\"after\": 7", "\"after\": 8"), {"plan.txt:4:", "the id of a step"});
  check_has(error_with("\"id\": 2", "\"id\": 7"), {"plan.txt:3:", "each id once"});
  check_has(error_with("\"id\": 2,", "\"id\": 2"), {"plan.txt:3:", "expected JSON"});
  check_has(error_with("\"action\": \"(load c1 t1 a)\"", "\"action\": 4"), {"plan.txt:3:", "an action"});
  check_has(error_with<parser::Unsupported>("{\"steps\"", R"({"format_version": 2, "steps")"), {"format_version"});
  check_has(error_with<InvalidPlan>("7}]", R"(7}, {"before": 7, "after": 2}])"), {"cycle"});
}

TEST_CASE("an invalid partial order shows a linearisation that fails") {
  check_has(error_with<InvalidPlan>(R"({"before": 2, "after": 7})", ""),
            {"(at t1 a): last destroyed by step 7", "linearisation:\n  (drive t1 a b) ; #7\n  (load c1 t1 a) ; #2"});
}

}  // namespace loosen::testing
