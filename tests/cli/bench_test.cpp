#include "cli/bench_workspace.h"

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
  CHECK(rows(odd) == rows("plain"));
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

}  // namespace loosen::testing
