#include <csignal>

#include "cli/bench_workspace.h"
#include "output/escape.h"
#include "support/line_width.h"

namespace loosen::testing {

TEST_CASE_FIXTURE(Bench, "a failure is a row, and the rest are scored") {
  REQUIRE(run(command + "-o out").code == 0);
  check_has(rows("out"),
            {"car/a,car,slow,prf,ok,9,9,26,", "car/bad,car,slow,kk,invalid,", "car/gone,car,slow,prf,error,"});
  // 18 / 25 + 18 / 18
  check_has(read("out/tables.md"),
            {"| prf | 4 | 2 | - | 1.72 | 2.00 |", "| quick | kk | 1 | 1 | - | 1.00 |", "| car | slow | prf | 3 | 1 |"});
  check_has(read("out/tables.tex"), {"prf & 4 & 2 & - & 1.72"});
  check_has(read("out/report.html"), {"Cactus plot", "<polyline", "<circle"});
  const nlohmann::json runs = properties();
  CHECK(runs.size() == 8);
  CHECK(runs.at("quick-kk-car-a").at("id") == nlohmann::json{"quick-kk", "car", "a"});
  CHECK(runs.at("quick-kk-car-a").at("makespan") == 18);
}

TEST_CASE_FIXTURE(Bench, "only what changed or was lost is run again") {
  REQUIRE(run(command + "-o out").code == 0);
  const std::string first = rows("out");
  check_has(run(command + "-o out").err, {"8 runs are already done, and 0"});
  check_has(run("set -- out/runs/*; rm $1; : > $2; " + command + "-o out").err, {"6 runs are already done, and 2"});
  CHECK(rows("out") == first);
  check_has(run("cp plan.txt short.txt; echo ';' >> short.txt; " + command + "-o out").err,
            {"6 runs are already done, and 2"});
  check_has(run("echo 'mvs,3' >> durations.csv; " + command + "-o out").err, {"0 runs are already done"});
  check_has(run(command + "-o out --prune").err, {"0 runs are already done"});
}

TEST_CASE_FIXTURE(Bench, "shards merge into the rows of a plain run") {
  REQUIRE(run(command + "-o plain && " + command + "-o one --shard 1/2 && " + command + "-o two --shard 2/2").code ==
          0);
  check_has(run("loosen bench --merge one -o half").err, {"4 missing"});
  REQUIRE(run("loosen bench --merge one two -o merged").code == 0);
  CHECK(rows("merged") == rows("plain"));
  CHECK(run(command + "-o bad --shard 3/2").code == 2);
}

TEST_CASE_FIXTURE(Bench, "the job script runs the shards, whatever the folder is called") {
  const std::string odd = R"("a b'; touch hit; \$(touch hit) 100%j")";
  REQUIRE(run(mock_slurm() + command + "-o plain && " + command + "--slurm -o " + odd).code == 0);
  CHECK(rows("a b'; touch hit; $(touch hit) 100%j") == rows("plain"));
  CHECK_FALSE(exists("hit"));
}

TEST_CASE_FIXTURE(Bench, "a run that hangs is killed") {
  write("m.csv", "name,domain,problem,plan\nhang,domain.pddl,problem.pddl,pipe\n");
  REQUIRE(run("mkfifo pipe; loosen bench m.csv -o out --kill-after 0.05").code == 0);
  check_has(rows("out"), {",prf,timeout,"});
}

TEST_CASE_FIXTURE(Bench, "names stay text") {
  write("m.csv",
        "name,domain,problem,plan,planner\n=1+1,domain.pddl,problem.pddl,plan.txt,\"<script>\"\"a_b 5%\"\"|\"\n");
  REQUIRE(run(command + "-o out").code == 0);
  check_has(read("out/results.csv"), {"\n'=1+1,", R"("<script>""a_b 5%""|")"});
  check_has(read("out/tables.tex"), {R"(\textless{}script\textgreater{})", R"(a\_b 5\%)"});
  check_has(read("out/tables.md"), {R"(&lt;script&gt;"a\_b 5%"\|)"});
  CHECK_FALSE(has(read("out/report.html"), "<script>"));
}

TEST_CASE_FIXTURE(Bench, "a Downward Lab experiment stands in for a manifest") {
  for (const std::string folder : {"lab/runs-00001-00100/00001/", "lab/runs-00001-00100/00002/"}) {
    write(folder + "static-properties",
          R"({"algorithm": "lama", "domain": "car", "problem": "p)" + folder.substr(25, 1) + "\"}");
    write(folder + "run.log", "[t=1s] Search stopped without finding a solution.\n");
    for (const char* file : {"domain.pddl", "problem.pddl"}) write(folder + file, read(file));
  }
  write("lab/runs-00001-00100/00001/sas_plan.1", read("plan.txt"));
  write("lab/runs-00001-00100/00001/sas_plan.2", read("top-first.txt"));
  REQUIRE(run("loosen bench lab -o out").code == 0);
  check_has(rows("out"), {"car/p1,car,lama,prf,ok,9,9,22,", "car/p2,car,lama,prf,no-plan,"});
}

TEST_CASE_FIXTURE(Bench, "each report ranks the planners, and states how the runs were made") {
  const std::string summary = said(command + "--time-limit 7 --memory-limit 2000 -o out");
  CHECK(widest_line(summary) <= output::terminal_columns);
  check_has(summary, {"Of 2 planners on 2 tasks", "makespan rank", "see out/report.html"});
  // The folder alone has to give the same, as after a merge.
  REQUIRE(run("loosen bench --merge out -o merged").code == 0);
  for (const std::string report : {"/report.html", "/tables.md", "/tables.tex"}) {
    CHECK(read("merged" + report) == read("out" + report));
    check_has(read("out" + report), {"Scores on makespan after prf", "as durations.csv says", "at most 7 s",
                                     "killed after 8.7 s, or past 2000 MB", "8 runs by loosen " + column("build").at(0),
                                     "The plan does not solve the task"});
  }
}

TEST_CASE_FIXTURE(Bench, "the planners' cost scores are the same whichever methods ran") {
  write("longer.txt", "(pac)\n" + read("top-first.txt"));
  write_manifest("car/a,domain.pddl,problem.pddl,plan.txt,a\ncar/a,domain.pddl,problem.pddl,longer.txt,b\n");
  const auto costs = [&](const std::string& script) {
    return run(script + " -q -o out && sed -n '/^## Scores on cost$/,/total/p' out/tables.md | tail -n 1").out;
  };
  const std::string total = "| total (1) | **1.00** | 0.90 |\n";
  const std::string bench = "loosen bench m.csv --durations durations.csv --time-limit 1 --methods ";
  // Under these constraints, prf has no schedule for a's plan.
  for (const char* methods :
       {"prf", "prf,improve-cost", "improve-cost", "prf --constraints constraints.txt", "prf --prune"}) {
    CAPTURE(methods);
    CHECK(costs(bench + methods) == total);
  }
  check_has(read("out/tables.md"), {"Scores on cost after prf"});
  // As an earlier version stored its runs.
  CHECK(costs(R"(sed -i '/"input"/,/}/d' out/runs/*; loosen bench)") == total);
}

TEST_CASE_FIXTURE(Bench, "a folder of version 1.0 states its options too") {
  REQUIRE(
      run("cp -R " + output::shell_word(LOOSEN_SOURCE "/tests/released/bench") + " old; loosen bench -o old").code ==
      0);
  check_has(read("old/report.html"), {"as durations.csv says", "<dd>constraints.txt</dd>", "by loosen 1.0.0"});
}

TEST_CASE_FIXTURE(Bench, "an interrupted experiment prints a command that resumes it") {
  write_manifest("a,domain.pddl,problem.pddl,plan.txt\nb,domain.pddl,problem.pddl,pipe\n");
  // Opening the pipe waits for the second run, and so for the end of the first.
  const Outcome stopped = run(R"sh(mkfifo pipe; loosen bench m.csv -j 1 -o "it's \$(touch hit)" 2> said &
    exec 3> pipe; kill -TERM $!; wait $!)sh");
  CHECK(stopped.code == 128 + SIGTERM);
  check_has(read("said"), {"to resume:\n  loosen bench -o 'it'"});
  check_has(said("rm pipe; cp plan.txt pipe; tail -n 1 said | sh"), {"1 runs are already done, and 1", "2 ok"});
  CHECK_FALSE(exists("hit"));
}

}  // namespace loosen::testing
