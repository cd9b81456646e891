#include "cli/bench_workspace.h"

namespace loosen::testing {
namespace {

/// The toy car, with an action that its plan does not use. A constraint and a duration are for that one.
struct Warned : Bench {
  Warned() {
    write("domain.pddl", replaced(read("domain.pddl"), "(:action mvs", "(:action mvz :effect (and)) (:action mvs"));
    write("stray.txt", "deadline mvz 20");
    write("idle.csv", "mvz,5\n*,1");
    write_manifest("a,domain.pddl,problem.pddl,plan.txt\n");
  }

  const Texts commands{"deorder $TOY", "reorder $TOY", "schedule $TOY", "validate $TOY", "compare $TOY"};
};

}  // namespace

TEST_CASE_FIXTURE(Warned, "the JSON result lists every warning, even under --quiet") {
  const Outcome outcome = run("loosen deorder $TOY --durations idle.csv --constraints stray.txt --format json -q");
  const Texts warnings = nlohmann::json::parse(outcome.out).at("warnings");
  REQUIRE(warnings.size() == 2);
  check_has(warnings[0], {"idle.csv:1:"});
  check_has(warnings[1], {"stray.txt:1:", "mvz"});
  CHECK(nlohmann::json::parse(run("loosen deorder $TOY --format json").out).at("warnings").empty());

  const auto table = nlohmann::json::parse(run("loosen compare $TOY --durations idle.csv --format json -q").out);
  for (const nlohmann::json& row : table.at("runs")) CHECK(row.at("warnings") == Texts{warnings[0]});
  CHECK(table.at("runs").size() == 10);
}

TEST_CASE_FIXTURE(Warned, "a draft and its correction are refused, unless --reading chooses") {
  write("plan.txt", "(mvz)\nCorrected:\n" + read("plan.txt"));
  for (const std::string& words : commands) {
    CAPTURE(words);
    const Outcome refused = run("loosen " + words);
    CHECK(refused.code == 2);
    check_has(refused.err, {"2 lists of steps", "--reading"});
    CHECK(run("loosen " + words + " --reading last").code == 0);
  }
  CHECK(run("loosen validate $TOY --reading first").code == 1);
  check_has(run("loosen validate $TOY --reading all").out, {"10 steps"});
}

TEST_CASE_FIXTURE(Warned, "--strict makes a warning an error, and nothing is written") {
  for (const std::string& words : commands) {
    CAPTURE(words);
    CHECK(run("loosen " + words + " --strict").code == 0);
    CHECK(run("loosen " + words + " --durations idle.csv").code == 0);
    const Outcome outcome = run("loosen " + words + " --durations idle.csv --strict --quiet");
    CHECK(outcome.code == 2);
    CHECK(outcome.out.empty());
    check_has(outcome.err, {"--strict", "idle.csv:1:"});
  }
}

TEST_CASE_FIXTURE(Warned, "under --strict, bench fails the runs that warn, writes its reports and exits with 2") {
  CHECK(run("loosen bench m.csv -o out --strict").code == 0);
  CHECK(run("loosen bench m.csv -o out --strict --durations idle.csv").code == 2);
  CHECK(column("status") == Texts{"error"});
  check_has(column("warnings").at(0), {"idle.csv:1:"});
}

TEST_CASE_FIXTURE(Warned, "--quiet hides every warning but that a constraint was dropped") {
  Texts all = commands;
  all.emplace_back("bench m.csv -o out");
  for (const std::string& words : all) {
    CAPTURE(words);
    CHECK(said("loosen " + words + " -q --durations idle.csv").empty());
    check_has(said("loosen " + words + " -q --constraints stray.txt"), {"warning: ", "mvz"});
  }
}

TEST_CASE_FIXTURE(Warned, "a run that fails keeps its warnings in the tables") {
  write("late.txt", "deadline mvz 20\ndeadline mvs 1");
  REQUIRE(run("loosen bench m.csv -o out --constraints late.txt").code == 0);
  CHECK(column("status") == Texts{"no-schedule"});
  check_has(column("warnings").at(0), {"mvz"});
}

TEST_CASE_FIXTURE(Warned, "an extension that promises another format gets a warning") {
  check_has(said("loosen deorder $TOY -o x.pdf"), {"warning: ", "pdf"});
  check_has(said("loosen compare $TOY -o x.xlsx"), {"warning: ", "xlsx"});
  for (const std::string name : {"x", "x.plan", "x.txt", "x.JSON", "sas_plan.1"})
    CHECK_FALSE(has(said("loosen deorder $TOY -o " + name), "warning"));
}

TEST_CASE_FIXTURE(Warned, "several plans for one result point to compare") {
  const Outcome outcome = run("loosen deorder $TOY top-first.txt");
  CHECK(outcome.code == 2);
  check_has(outcome.err, {"compare"});
}

}  // namespace loosen::testing
