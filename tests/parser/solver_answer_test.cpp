#include "parser/plan_texts.h"

namespace loosen::testing {
namespace {

std::string answer(const std::string& result) {
  return R"({"status": "ok", "result": )" + result + "}";
}

}  // namespace

TEST_CASE("planning.domains' first form") {
  const std::string listed = answer(R"j({"length": 2, "plan": ["(go x y)", "(go y z)"]})j");
  check_steps(route, {listed, answer(R"j({"output": "log", "plan": [{"name": "(go x y)", "action": "(:action go)"},
                                                                   {"name": "(go y z)"}]})j")});
  CHECK(plan_in(listed).format == "planning.domains answer");
  check_steps("", {answer(R"({"length": 0, "plan": []})")});
  check_refused("cut off", {replaced(listed, "2", "3")});
  check_refused("expected",
                {answer(R"({"plan": [7]})"), answer(R"({"plan": 7})"), listed.substr(0, listed.size() - 1)});
}

TEST_CASE("planning.domains' present form") {
  check_steps(route, {answer(R"j({"stdout": "log", "output": {"sas_plan": "(go x y)\n(go y z)\n"}})j"),
                      answer(R"j({"output": {"plan.9": "(go x z)", "plan.10": "(go x y)\n(go y z)"}})j"),
                      answer(R"j({"output": {}, "stdout": ";;;; Solution Found\n0.0: (go x y)\n1.0: (go y z)"})j")});
  check_warned("pour", "several files", {answer(R"j({"output": {"best": "(pour)", "log": "done"}})j")});
}

TEST_CASE("planning.domains' form for the editor") {
  const std::string raw =
      answer(R"j({"length": 1, "plan": [{"name": "Raw Result", "action": "(go x y)\n(go y z)"}]})j");
  check_steps(route, {R"({"status": "ok", "plans": [)" + raw + "]}"});
  check_warned(route, "2 plans", {R"({"status": "ok", "plans": [)" + raw + "," + raw + "]}"});
}

TEST_CASE("a step in JSON keeps its arguments, or is refused") {
  check_steps(route, {R"({"plan": [{"name": "go", "args": ["x", "y"]}, {"action": "go", "parameters": ["y", "z"]}]})"});
  check_readings("", "'go' takes 2",
                 {R"({"plan": [{"name": "go", "from": "x", "to": "y"}]})",
                  R"({"plan": [{"name": "pour"}, {"name": "go", "args": ["x", "y"], "after": []}]})"});
  const std::string nested = std::string(100'000, '[') + std::string(100'000, ']');
  check_no_plan({R"({"plan": [{"name": "go", "args": )" + nested + "}]}"});
  check_steps(route, {R"({"plan": ["1. go x y", "2. go y z"]})"});
  check_refused("celebrate", {R"({"plan": ["go x y", "celebrate"]})"});
  check_refused("start_time", {R"({"steps": [{"action": "bake", "start_time": 1}]})"});
  check_no_plan({R"({"steps": [], "solved": false})"});
}

TEST_CASE("of top-k plans the cheapest counts") {
  check_steps(route, {R"({"plans": [{"cost": 4, "actions": ["pour "]}, {"cost": 2, "actions": ["go x y", "go y z"]},
                                   {"cost": 2, "actions": ["go x z"]}]})"});
  check_no_plan({R"({ "plans" : []})"});
}

TEST_CASE("Kairos's JSON has a line for each better plan") {
  const std::string sequence =
      R"j({"temporal":false,"cost":1,"makespan":1,"steps":[{"time":0,"duration":0,"action":"(pour)"}]})j";
  const std::string timed = R"j({"temporal":true,"cost":7.5,"makespan":7.5,"steps":[{"time":0,"duration":5,)j"
                            R"j("action":"(go x y)"},{"time":5,"duration":2.5,"action":"(go y z)"}]})j";
  CHECK(plan_in(sequence).shape == parser::PlanShape::sequence);
  check_steps(route, {sequence + "\n" + timed + "\n"});
  CHECK(plan_in(timed).steps[1].start == 5);
  CHECK(plan_in(timed).steps[1].duration == 2.5);
}

TEST_CASE("an empty list of steps is no plan if the answer reports a failure") {
  check_readings("NoPlan: ", "unsolvable",
                 {R"({"status": "unsolvable", "plan": []})", answer(R"({"status": "unsolvable", "plan": []})")});
  check_no_plan({R"({"status": "TIMEOUT", "plan": []})", R"({"solved": false, "plan": []})"});
  check_steps("", {R"({"status": "SOLVED_OPTIMALLY", "plan": []})", R"({"plan": []})"});
}

TEST_CASE("an answer without a plan gives the solver's reason") {
  check_readings("NoPlan: ", "Server busy", {R"({"status": "error", "result": "Server busy..."})"});
  check_readings("NoPlan: ", "Suspected timeout",
                 {answer(R"({"parse_status": "err", "error": "Suspected timeout."})")});
  check_no_plan({R"({"status": "PENDING"})", R"({"result": "/check/1"})", R"({"status": "ok", "plans": []})",
                 R"({"status": "error", "result": {"plan": [], "error": "stderr"}})",
                 answer(R"({"stdout": "Request Time Out", "output": {}})"),
                 answer(R"({"stdout": "; Time 1", "output": {"plan": ""}})")});
}

}  // namespace loosen::testing
