#include <nlohmann/json.hpp>

#include "support/pddl.h"
#include "support/program.h"

namespace loosen::testing {
namespace {

struct IdleTrucks : Workspace {
  IdleTrucks() {
    write("d", example("idle-trucks/domain.pddl"));
    write("p", example("idle-trucks/problem.pddl"));
    write("plan", example("idle-trucks/plan.txt"));
    write("m.csv", "name,domain,problem,plan\ntrucks/one,d,p,plan\n");
  }
};

}  // namespace

TEST_CASE_FIXTURE(IdleTrucks, "improve writes a result that reads back") {
  const Outcome outcome = run("loosen improve d p plan --time-limit 3600 -o out.json && loosen validate d p out.json");
  REQUIRE(outcome.code == 0);
  check_has(outcome.err, {"improve: 6 steps, makespan 3", "cost 7 before, 6 after"});
  CHECK(nlohmann::json::parse(read("out.json")).at("optimality").at("scope") == "task");
  CHECK(run("loosen improve d p plan --max-cost 0.5").code == 2);
  CHECK(run("loosen improve d p plan --change objects").code == 2);
  CHECK(run("loosen reorder d p plan --minimize cost").code == 2);
}

TEST_CASE_FIXTURE(IdleTrucks, "compare and bench run improve only when it is named") {
  CHECK_FALSE(has(run("loosen compare d p plan --methods all").out, "improve"));
  check_has(run("loosen compare d p plan --methods prf,improve-cost").out, {"improve-cost"});
  check_has(run("loosen compare d p plan --max-cost 1").err, {"--max-cost is for the methods of improve"});

  const std::string bench = "loosen bench m.csv -o out --time-limit 3600 --methods prf,improve ";
  REQUIRE(run(bench).code == 0);
  check_has(read("out/results.csv"), {",prf,ok,7,7,", ",improve,ok,6,6,"});
  check_has(run(bench + "--change arguments").err, {"1 run"});
  check_has(read("out/results.csv"), {",improve,ok,7,7,"});
}

}  // namespace loosen::testing
