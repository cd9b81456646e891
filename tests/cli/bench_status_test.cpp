// What a run's row says: its status, its score and its warnings.
#include "cli/bench_workspace.h"

namespace loosen::testing {
namespace {

struct Lab : Bench {
  /// Adds a run with these files beside the task's.
  void add_run(const std::string& algorithm, const std::map<std::string, std::string>& files,
               nlohmann::json more = nlohmann::json::object()) {
    const std::string number = std::to_string(++runs);
    const std::string folder = "lab/runs-00001-00100/0000" + number + "/";
    more.update({{"algorithm", algorithm}, {"domain", "car"}, {"problem", "p" + number}});
    write(folder + "static-properties", more.dump());
    for (const char* file : {"domain.pddl", "problem.pddl"}) write(folder + file, read(file));
    for (const auto& [name, text] : files) write(folder + name, text);
  }

  int runs = 0;
  const std::string finished = read("plan.txt") + "; cost = 9 (unit cost)\n";
};

}  // namespace

TEST_CASE_FIXTURE(Bench, "an unsolved task is no-plan, however it is written") {
  write("empty", "");
  write("blank", " \r\n\n");
  write("comment", "; no solution\n");
  write("log", "Search stopped without finding a solution.\n");
  write("json", R"({"steps": [], "orderings": []})");
  std::string manifest = "car/a,domain.pddl,problem.pddl\n";
  for (const std::string plan : {"", "-", "missing", "no/folder", "empty", "blank", "comment", "log", "json"})
    manifest += "car/a,domain.pddl,problem.pddl," + plan + ",A\n";
  write_manifest(manifest);
  check_has(said("loosen bench m.csv -o out"), {"\n10 no-plan;"});
  CHECK_FALSE(has(read("out/properties"), "unexplained_errors"));
}

TEST_CASE_FIXTURE(Bench, "an empty file solves a goal that holds at the start, and a missing one does not") {
  write("solved.pddl", "(define (problem p) (:domain toy-car) (:init (car-stored)) (:goal (car-stored)))");
  write("empty", "");
  write_manifest("p,domain.pddl,solved.pddl,empty,A\np,domain.pddl,solved.pddl,missing,B\n");
  REQUIRE(run("loosen bench m.csv -o out").code == 0);
  CHECK(column("status") == Texts{"ok", "no-plan"});
}

TEST_CASE_FIXTURE(Bench, "the words of a message do not decide the status") {
  // Messages start with a file's name, and quote its text.
  write("no plan found", "(mvw2\n(pac)\n");
  write("broken.pddl", "(define (problem p) has no meaning for a temporal plan");
  const std::string deep = std::string(200, 'a') + "/" + std::string(200, 'b') + "/log";
  write(deep, "Search stopped without finding a solution.\n");
  write_manifest("a,domain.pddl,problem.pddl,no plan found\nb,domain.pddl,broken.pddl,plan.txt\n" +
                 ("c,domain.pddl,problem.pddl," + deep));
  REQUIRE(run("loosen bench m.csv -o out").code == 0);
  CHECK(column("status") == Texts{"error", "error", "no-plan"});
}

TEST_CASE_FIXTURE(Bench, "an entry of a side file binds in the tasks that have its names, and must have one") {
  write("other.pddl", replaced(read("domain.pddl"), "(:action mvs", "(:action store"));
  write("other.txt", replaced(read("plan.txt"), "mvs", "store"));
  write_manifest("a,domain.pddl,problem.pddl,plan.txt\nb,other.pddl,problem.pddl,other.txt\n");
  write("first.txt", "release mvs 30\n");
  write("second.txt", "release store 40\n");
  write("apart.txt", "mvs, store\n");
  const std::string bench =
      "loosen bench m.csv -o out --non-concurrent apart.txt --constraints first.txt --constraints ";
  REQUIRE(run(bench + "second.txt --strict").code == 0);
  CHECK(column("makespan") == Texts{"31", "41"});
  check_has(read("out/tables.md"), {"first.txt and second.txt"});
  const std::string of_first = "$(grep -l mvs out/results/*)";
  CHECK(run("loosen validate domain.pddl problem.pddl " + of_first).code == 0);

  write("second.txt", "release stor 40\n");
  const Outcome misspelt = run(bench + "second.txt");
  CHECK(misspelt.code == 2);
  check_has(misspelt.err, {"second.txt:1: 'stor'"});

  write("second.txt", "deadline (pressurized) 1\n");
  const Outcome no_goal = run(bench + "second.txt");
  CHECK(no_goal.code == 2);
  check_has(no_goal.err, {"second.txt:1: 'pressurized'", "no atom that the goal requires"});
}

TEST_CASE_FIXTURE(Bench, "the terminal names the cause of runs that end in an error") {
  write_manifest("a,domain.pddl,problem.pddl,plan.txt\n");
  write("few.csv", "pac,5\n");
  check_has(said("loosen bench m.csv -o out --durations few.csv"), {"error in a (prf)", "no duration"});
}

TEST_CASE_FIXTURE(Bench, "a result that cannot be written stops the experiment, and is not stored") {
  write_manifest("a,domain.pddl,problem.pddl,plan.txt\n");
  REQUIRE(run("loosen bench m.csv -o out").code == 0);
  CHECK(run("rm out/runs/*; set -- out/results/*; rm $1; mkdir $1; loosen bench m.csv -o out").code == 2);
  CHECK(run("ls out/runs").out.empty());
}

TEST_CASE_FIXTURE(Bench, "Lab is told of the failures that point to a fault") {
  REQUIRE(run("loosen bench m.csv -o out --durations durations.csv --constraints constraints.txt").code == 0);
  CHECK(column("status") == Texts{"no-schedule", "ok", "invalid", "error"});
  const nlohmann::json runs = properties();
  CHECK_FALSE(runs.at("slow-prf-car-a").contains("unexplained_errors"));
  CHECK_FALSE(runs.at("quick-prf-car-a").contains("unexplained_errors"));
  check_has(runs.at("slow-prf-car-bad").at("unexplained_errors").at(0), {"invalid", "short.txt"});
  check_has(runs.at("slow-prf-car-gone").at("unexplained_errors").at(0), {"error: ", "nowhere.pddl"});
  REQUIRE(run("rm out/runs/*; loosen bench --merge -o out").code == 0);
  CHECK(properties().at("quick-prf-car-a").at("unexplained_errors") == nlohmann::json::array({"missing"}));
}

TEST_CASE_FIXTURE(Bench, "copies of a task are scored against each other") {
  const std::string domain =
      "(define (domain d) (:types t) (:predicates (p ?x - t) (q) (r)) (:functions (f))\n"
      "(:action a :parameters (?x - t) :effect (p ?x)) (:action b :parameters () :effect (q)))";
  const std::string problem =
      "(define (problem one) (:domain d) (:objects o u - t k) (:init (r) (= (f) 2)) (:goal (and (p o) (q))))";
  write("d.pddl", domain);
  write("p.pddl", problem);
  write("two.txt", "(a o)\n(b)\n");
  write("four.txt", "(a o)\n(b)\n(b)\n(b)\n");
  write_manifest("d/1,d.pddl,p.pddl,two.txt,A\nd/1,d2.pddl,p2.pddl,four.txt,B\n");
  std::string other_domain = domain;
  std::string other_problem = problem;
  bool same = true;
  SUBCASE("comments") {
    other_problem = "; a copy (of it\n" + problem + " ; end";
  }
  SUBCASE("layout") {
    other_domain = replaced(domain, "(p ?x - t) (q)", "( p?x\r\n\t-t)(q)");
  }
  SUBCASE("case") {
    other_domain = replaced(domain, ":action b", ":ACTION B");
  }
  SUBCASE("order and numbers") {
    other_problem = replaced(problem, "(r) (= (f) 2)", "(= (f) 2.0) (r)");
  }
  SUBCASE("the order and grouping of objects") {
    other_problem = replaced(problem, "o u - t k", "k - object u - t) (:objects o - t");
  }
  SUBCASE("a function's type") {
    other_domain = replaced(domain, "(:functions (f))", "(:functions (f) - number)");
  }
  SUBCASE("an object of another type") {
    other_problem = replaced(problem, "o u - t k", "o k - t u");
    same = false;
  }
  SUBCASE("the problem's name") {
    other_problem = replaced(problem, "one", "two");
  }
  SUBCASE("one file") {
    other_domain = other_problem = domain + problem;
  }
  SUBCASE("another value") {
    other_problem = replaced(problem, "(f) 2", "(f) 3");
    same = false;
  }
  SUBCASE("another effect") {
    other_domain = replaced(domain, ":effect (q)", ":effect (and (q) (r))");
    same = false;
  }
  write("d2.pddl", other_domain);
  write("p2.pddl", other_problem);
  const std::string summary = said("loosen bench m.csv -o out");
  // B's cost score is 2 / 4 against A, and 1 on its own.
  check_has(read("out/tables.md"), {same ? "| prf | 2 | 2 | - | 2.00 | 1.50 |" : "| prf | 2 | 2 | - | 2.00 | 2.00 |"});
  CHECK(has(summary, "warning") == !same);
  CHECK(has(column("warnings").at(1), "'d/1' are for different tasks") == !same);
}

TEST_CASE_FIXTURE(Bench, "a mistyped plan gets a hint, and an unsolved task does not") {
  for (const char* name : {"plans/p1.plan", "plans/p2.log", "plans/pa.plan", "plans/ff.plan", "sas_plan.1"})
    write(name, read("plan.txt"));
  std::string manifest;
  const Texts mistyped{"plan.tx", "plan", "Plan.txt", "palns/p1.plan", "sas_plan"};
  const Texts others{"plans/p2.plan", "plans/p11.plan", "plans/pb.plan", "plans/ffx.plan", "plans/ff.plan"};
  for (const Texts& plans : {mistyped, others}) {
    for (const std::string& plan : plans) manifest += "car/a,domain.pddl,problem.pddl," + plan + ",A\n";
  }
  write_manifest(manifest);
  check_has(said("loosen bench m.csv -o out"), {"/plan.txt'?", "/plans/p1.plan'?", "/sas_plan.1'?"});
  const Texts warnings = column("warnings");
  for (std::size_t row = 0; row < warnings.size(); ++row) {
    CAPTURE(row);
    CHECK(has(warnings[row], "did you mean") == (row < mistyped.size()));
  }
}

TEST_CASE_FIXTURE(Bench, "one name may recur in another domain") {
  write("trucks.pddl", trucks_domain);
  write("p.pddl", trucks_problem);
  write("trucks.txt", trucks_plan);
  write_manifest("p01,domain.pddl,problem.pddl,plan.txt\np01,trucks.pddl,p.pddl,trucks.txt\n");
  const std::string summary = said("loosen bench m.csv -o out");
  check_has(summary, {"2 ok"});
  CHECK_FALSE(has(summary, "warning"));
}

TEST_CASE_FIXTURE(Bench, "a run's warnings reach every report, as text, and outlast a merge") {
  write("<b>&.txt", "# no rule\n");
  write_manifest("car/a,domain.pddl,problem.pddl,plan.txt,A\n");
  const std::string first = said("loosen bench m.csv --methods prf,kk -o part --shard 1/1 --constraints '<b>&.txt'");
  const std::string merged = said("loosen bench --merge part -o out");
  for (const std::string& text : {first, merged})
    check_has(text, {"warning: car/a (A, prf) and 1 other run: ", "no entry"});
  check_has(column("warnings").at(1), {"<b>&.txt", "no entry"});
  check_has(properties().at("A-kk-car-a").at("warnings").at(0), {"no entry"});
  check_has(read("out/tables.md"), {"| with warnings |", "## Warnings", "&lt;b&gt;&amp;.txt"});
  check_has(read("out/tables.tex"), {"warnings \\\\", R"(\textless{}b\textgreater{}\&.txt)"});
  check_has(read("out/report.html"), {"<h2>Warnings</h2>", "&lt;b&gt;&amp;.txt"});
}

TEST_CASE_FIXTURE(Lab, "of a Lab run, only a finished plan counts") {
  add_run("lama", {{"sas_plan.1", finished}, {"sas_plan.2", "(mvw2)\n"}});
  add_run("lama", {{"sas_plan.1", finished}, {"sas_plan.2", ""}});
  add_run("lama", {{"sas_plan.9", "(pac)\n" + finished}, {"sas_plan.10", finished}});
  add_run("other", {{"sas_plan.1", read("plan.txt")}, {"sas_plan.2", ""}});
  check_has(said("loosen bench lab -o out"), {"warning: car/p1", "00001/sas_plan.2 is unfinished"});
  CHECK(column("steps") == Texts{"9", "9", "9", "9"});
  CHECK(column("warnings").at(2).empty());
}

TEST_CASE_FIXTURE(Lab, "a Lab run without a finished plan is no-plan") {
  add_run("lama", {{"sas_plan", finished}});
  add_run("lama", {{"sas_plan", "(mvw2)\n"}, {"run.log", "Solution found!\nmvw2 (1)\n"}});
  add_run("astar", {{"sas_plan", "(mvw2)\n"}}, {{"driver_options", {"--validate"}}, {"component_options", {"x"}}});
  add_run("silent", {});
  // Nothing says that this planner writes a cost line, so its plan is finished, and wrong.
  add_run("other", {{"sas_plan", "(mvw2)\n"}});
  REQUIRE(run("loosen bench lab -o out").code == 0);
  CHECK(column("status") == Texts{"ok", "no-plan", "no-plan", "no-plan", "invalid"});
}

}  // namespace loosen::testing
