#include <fstream>

#include "loosen/loosen.h"
#include "support/executor.h"
#include "support/pddl.h"
#include "support/program.h"

namespace loosen::testing {
namespace {

const std::string make_result = "loosen deorder $TOY --durations durations.csv -q -o result.json\n";
const std::string dispatch_it = "loosen dispatch domain.pddl problem.pddl result.json";

TEST_CASE("dispatch answers each line before it reads the next, and ends when it is done") {
  const Workspace workspace;
  const Outcome outcome = workspace.run(make_result + "mkfifo to from\n" + dispatch_it + R"sh( <to >from &
exec 3>to 4<from
for news in 1.3:1 2:4,6 5:2 9:3 13:5 15:7 22:8 25:9; do
  read -r line <&4 && echo "$line"
  echo "{\"time\": ${news%:*}, \"finished\": [${news#*:}]}" >&3
done
cat <&4
wait $!)sh");
  CHECK(outcome.code == 0);
  CHECK(outcome.out.starts_with(R"json({"time": 0, "start": [{"id": 2, "action": "(pac)"}, {"id": 1, "action")json"));
  check_has(outcome.out, {R"({"time": 1.3, "start": [], "wake": 2, "done": false})",
                          R"json({"time": 5, "start": [{"id": 3, "action": "(it)"}], "wake": 13, "done": false})json"});
  CHECK(outcome.out.ends_with("{\"time\": 25, \"start\": [], \"wake\": null, \"done\": true}\n"));
  check_has(outcome.err, {"9 of 9 steps finished by time 25"});
}

TEST_CASE("dispatch lists what a failure blocks, at once and at the end") {
  const Workspace workspace;
  workspace.write("lines",
                  "{\"time\": 1, \"failed\": [2]}\r\n{\"time\": 2, \"finished\": [1, 4.0, 6]}\n"
                  "{\"time\": 4, \"finished\": [7]}\n{\"time\": 11, \"finished\": [8]}");
  const Outcome outcome = workspace.run(make_result + dispatch_it + " <lines");
  CHECK(outcome.code == 1);
  check_has(
      outcome.out,
      {R"j("done": false, "blocked": [3, 5, 9], "because": {"3": "it needs (pressurized) from step 2 (pac), which failed")j",
       R"j("goals_lost": ["(car-stored)"])j", R"("start": [{"id": 7,)",
       R"("done": true, "blocked": [3, 5, 9], "goals_lost")"});
}

TEST_CASE("a bad line gets an error line and changes nothing") {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"", "expected a JSON object"},
      {std::string(R"({"time": 9})") + '\0' + "x", "expected a JSON object"},
      {"[1]", "expected a JSON object"},
      {"{\"time\": \xff", "expected a JSON object"},
      {std::string(100000, '['), "expected no list"},
      {R"({"finished": [1]})", "expected a \\\"time"},
      {R"({"time": "2"})", "expected a \\\"time"},
      {R"({"time": 1e300})", "expected a \\\"time"},
      {R"({"time": 0.5, "finished": [1]})", "time runs backward"},
      {R"({"time": 9, "finshed": [1]})", "'finished'"},
      {R"({"time": 9, "finished": 1})", "a list of ids"},
      {R"({"time": 9, "finished": [1], "finished": [2]})", "twice"},
      {R"({"time": 9, "finished": [1, 1.5]})", "no step has the id"},
      {R"({"time": 9, "finished": [1, 10]})", "no step has the id"},
      {R"({"time": 9, "finished": [1, 3]})", "step 3 has not started"},
      {R"({"time": 9, "finished": [1, 6]})", "step 6 has already finished"},
      {R"j({"time": 9, "facts": ["(inflated)"]})j", "such as"},
      {R"j({"time": 9, "facts": {"(inflted)": true}})j", "'inflated'"},
      {R"j({"time": 9, "goals": {"add": ["(inflated)"]}})j", "may recover"},
      {R"({"time": 9, "goals": {"ad": []}})", "'add'"},
      {R"({"time": 9, "expected": {"one": 12}})", "no step has the id"},
      {R"({"time": 9, "expected": {"1": 8}})", "cannot be expected"},
      {R"({"time": 9, "finished": [1], "failed": [1]})", "named twice"}};
  const Workspace workspace;
  REQUIRE(workspace.run(make_result).code == 0);
  for (const auto& [line, cause] : faults) {
    const std::string which = cause;
    CAPTURE(which);
    workspace.write("lines", "{\"time\": 1, \"finished\": [6]}\n" + line + "\n{\"time\": 5, \"finished\": [1, 2]}\n");
    const Outcome outcome = workspace.run(dispatch_it + " <lines");
    check_has(outcome.out, {R"({"time": 1, "start": [], "wake": 2, "done": false, "error": "line 2: )", cause,
                            R"({"time": 5, "start": [{"id": 3,)"});
    CHECK((outcome.code == 1 && has(outcome.err, "the input ended early")));
  }
}

TEST_CASE("dispatch forecasts a missed deadline") {
  const Workspace workspace;
  workspace.write("limits", "deadline mvs 26");
  const Outcome outcome = workspace.run(
      "printf '{\"time\": 5, \"finished\": [1, 4, 6]}\\n{\"time\": 7}' | loosen dispatch $TOY --durations "
      "durations.csv --constraints limits");
  check_has(outcome.out,
            {R"("wake": 6.000001)", R"("late": [{"id": 9, "point": "end", "deadline": 26, "expected": 27}])"});
}

TEST_CASE("a run in which every step finishes, but one too late, exits with 1") {
  const Workspace workspace;
  workspace.write("d.pddl", "(define (domain d) (:predicates (p)) (:action weld :effect (p)))");
  workspace.write("p.pddl", "(define (problem p) (:domain d) (:init) (:goal (p)))");
  workspace.write("weld.txt", "(weld)");
  workspace.write("limits", "deadline weld 12");
  const std::string rest = R"(, "finished": [1]}' | loosen dispatch d.pddl p.pddl weld.txt --constraints limits)";
  CHECK(workspace.run(R"(echo '{"time": 12)" + rest).code == 0);
  CHECK(workspace.run(R"(echo '{"time": 13)" + rest).code == 1);
}

TEST_CASE("a wake that a double cannot hold is met by sending it back") {
  const Workspace workspace;
  workspace.write("limits", "deadline pac 20000000000");
  const Outcome outcome = workspace.run(
      "printf '{\"time\": 19999999999}\\n{\"time\": 20000000000.000001}' | "
      "loosen dispatch $TOY --durations durations.csv --constraints limits");
  check_has(outcome.out, {R"("wake": 20000000000.000001)", R"({"time": 20000000000.000001,)", R"("missed": [2])"});
}

TEST_CASE("a run goes on from its journal after a restart, even if the last line was cut off") {
  const Workspace workspace;
  const std::string command = dispatch_it + " --recover --journal log --snapshot left.pddl";
  REQUIRE(workspace.run(make_result + R"(echo '{"time": 1, "finished": [1, 6], "failed": [2]}' | )" + command).code ==
          1);
  check_has(workspace.read("left.pddl"), {"(top-at-1)", "It takes step 10 (pac), which is running, as finished"});
  check_has(workspace.run(command + " </dev/null").err, {"log exists; give --resume"});
  check_has(workspace.run(dispatch_it + " --journal log --resume </dev/null").err, {"no journal of a run with these"});
  workspace.write("log", workspace.read("log") + R"({"finished":[3],"ti)");
  const Outcome resumed = workspace.run(R"(echo '{"time": 6, "finished": [4, 10]}' | )" + command + " --resume");
  check_has(resumed.out, {R"({"time": 1, "start": [], )", R"j("running": [{"id": 4, "action": "(mvc2)"}, {"id": 10,)j",
                          R"({"time": 6, "start": [{"id": 3,)"});
  check_has(workspace.run(command + " --resume </dev/null").out, {R"("running": [{"id": 3,)"});
}

TEST_CASE("simulate writes its tables, its data and its plot") {
  const Workspace workspace;
  workspace.write("limits", "deadline mvs 30");
  const Outcome outcome = workspace.run(
      "loosen simulate $TOY --durations durations.csv --constraints limits --runs 50 "
      "-o risk.json -o risk.svg -o -");
  check_has(outcome.out, {"50 runs", "planned", "#9 (mvs)", "critical"});
  check_has(workspace.read("risk.json"), {R"("runs": 50)", R"("planned": 25)", R"("point": "end", "deadline": 30)"});
  check_has(workspace.read("risk.svg"), {"<svg", "planned: 25"});
  check_has(workspace.run("loosen simulate $TOY --delay 2=3 --delay 3=1 --format json").out, {R"("50": 10,)"});
  check_has(workspace.run("loosen simulate $TOY --delay 2").err, {"such as 3=12.5"});
}

TEST_CASE("dispatch starts nothing of a result that is not valid") {
  const Workspace workspace;
  const Outcome outcome = workspace.run(make_result + "grep -v '\"before\": 2, \"after\": 3' result.json >cut.json\n" +
                                        "loosen dispatch domain.pddl problem.pddl cut.json");
  CHECK((outcome.code == 1 && outcome.out.empty() && has(outcome.err, "(pressurized)")));
  CHECK(workspace.run("loosen dispatch domain.pddl problem.pddl -").code == 2);
}

TEST_CASE("the results of version 1.0 run to the end") {
  const std::string released = LOOSEN_SOURCE "/tests/released/";
  std::ifstream commands(released + "results/commands.txt");
  std::size_t count = 0;
  for (std::string name, task, rest; commands >> name >> task && std::getline(commands, rest); ++count) {
    CAPTURE(name);
    const std::string folder = released + "tasks/" + task;
    const Inputs inputs =
        Inputs::read(folder + "/domain.pddl", folder + "/problem.pddl", released + "results/" + name + ".json");
    const Result stored = output::from_json(inputs.plan.text());
    for (const Result& result : {stored, load_result(inputs)}) {
      const Log log = execute(result, planned_durations(result));
      CHECK((result.warnings.empty() && log.blocked.empty() && log.makespan <= stored.metrics.makespan));
      CHECK(broken_rule(stored, log) == "");
    }
  }
  CHECK(count == 8);
}

TEST_CASE("the wrapper for ROSPlan prints a plan as POPF does, and nothing without one") {
  const Workspace workspace;
  const std::string wrapper = "sh '" LOOSEN_SOURCE "/examples/rosplan/plan-and-loosen' domain.pddl problem.pddl ";
  const Outcome solved = workspace.run(wrapper + "sh -c 'cat plan.txt; exit 124'");
  CHECK((solved.code == 0 && solved.out.starts_with(";;;; Solution Found\n") &&
         solved.out.ends_with("(mvs)  [1.000]\n")));
  const Outcome unsolved = workspace.run(wrapper + "true");
  CHECK((unsolved.code != 0 && unsolved.out.empty()));
}

}  // namespace
}  // namespace loosen::testing
