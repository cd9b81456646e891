#include "cli/bench_workspace.h"

namespace loosen::testing {
namespace {

/// The toy car needs 9 steps. One planner takes 10, and the other 12.
struct Rivals : Bench {
  Rivals() {
    write("ten.txt", "(pac)\n" + read("plan.txt"));
    write("twelve.txt", "(pac)\n(pac)\n(pac)\n" + read("plan.txt"));
    write_rows("9", "1.5", "20");
  }

  void write_rows(const std::string& best, const std::string& first_time, const std::string& second_time) const {
    write("m.csv",
          "name,domain,problem,plan,planner,Best known,runtime\ncar/a,domain.pddl,problem.pddl,ten.txt,Fast/A," + best +
              "," + first_time + "\ncar/a,domain.pddl,problem.pddl,twelve.txt,b,," + second_time + "\n");
  }

  [[nodiscard]] std::string header(const std::string& file) const {
    return read(file).substr(0, read(file).find('\n'));
  }
};

}  // namespace

TEST_CASE_FIXTURE(Rivals, "plans are scored as written, against the best known") {
  check_has(said("loosen bench m.csv --methods none -o out"),
            {"Fast/A leads on cost score (0.90 to 0.75)", "as written"});
  CHECK(column("status") == Texts{"ok", "ok"});
  CHECK(column("makespan") == Texts{"10", "12"});
  CHECK(column("best_known") == Texts{"9", "9"});
  CHECK(column("gap") == Texts{"", ""});
  CHECK(column("runtime") == Texts{"1.5", "20"});
  CHECK(properties()["b-none-car-a"]["total_time"] == 20);
  check_has(read("out/tables.md"), {"| car/a | Fast/A | **10** | 10 | 1.5 | 9 |", "Wins and ties on cost"});
  check_has(read("out/tables.tex"), {"Wins and ties on cost", "Tasks"});
  // The folder alone gives the same again.
  const std::string before = rows("out");
  CHECK(run("loosen bench -o out").code == 0);
  CHECK(rows("out") == before);
}

TEST_CASE_FIXTURE(Rivals, "a plan that breaks a rule has no result as written, and still counts") {
  write("rule.txt", "deadline mvs 11");
  check_has(said("loosen bench m.csv --methods none,prf --constraints rule.txt -o out"), {"(0.90 to 0.75)"});
  CHECK(column("status") == Texts{"ok", "ok", "no-schedule", "ok"});
}

TEST_CASE_FIXTURE(Rivals, "a bound of improve gives every planner its gap") {
  write_rows("11", "", "timeout");
  check_has(said("loosen bench m.csv --methods improve-cost -o out"), {"beats the manifest's best_known"});
  CHECK(column("best_known") == Texts{"10", "10"});
  CHECK(column("task_bound") == Texts{"9", "9"});
  CHECK(column("gap") == Texts{"0.1", "0.25"});
  // Nothing says how long the planners took.
  CHECK_FALSE(properties()["b-improve-cost-car-a"].contains("total_time"));
  CHECK_FALSE(exists("out/figures/planner-seconds.svg"));
}

TEST_CASE_FIXTURE(Rivals, "a total-time that counts steps is not held against a makespan") {
  const std::string problem = read("problem.pddl");
  write("problem.pddl", problem.substr(0, problem.rfind(')')) + "(:metric minimize (+ 1 (total-time))))");
  write_rows("10", "", "");
  CHECK_FALSE(
      has(said("loosen bench m.csv --methods none,improve-metric --durations durations.csv --time-limit 0.1 -o out"),
          "another measure"));
  CHECK(column("task_bound") == Texts(4));
  CHECK(column("metric").at(0) == "11");
}

TEST_CASE_FIXTURE(Rivals, "a manifest's numbers are read as people write them") {
  write_rows("\"8,5\"", "\"2,5 s\"", "1:30");
  check_has(said("loosen bench m.csv --methods none -o out"), {"m.csv:3", "it is left out"});
  CHECK(column("best_known") == Texts{"8.5", "8.5"});
  CHECK(column("runtime") == Texts{"2.5", ""});
  write_rows("about 9", "", "");
  check_has(run("loosen bench m.csv -o out").err, {"m.csv:2", "best_known"});
}

TEST_CASE_FIXTURE(Rivals, "each plot is a file, and only stale ones of its own are removed") {
  CHECK(run("loosen bench m.csv -o out").code == 0);
  const std::string duel = read("out/figures/cost-fast-a-against-b.svg");
  CHECK(duel.starts_with("<svg xmlns="));
  CHECK_FALSE(has(duel, "var(--"));
  CHECK(run("ls out/figures/*.svg | wc -l").out == run("grep -c '<svg' out/report.html").out);
  write("out/figures/mine.svg", duel);
  CHECK(run("loosen bench m.csv --methods none -o out").code == 0);
  CHECK_FALSE(exists("out/figures/loosen-seconds.svg"));
  CHECK(exists("out/figures/mine.svg"));
}

TEST_CASE_FIXTURE(Rivals, "columns are only ever added at the end") {
  const std::string leading =
      "name,domain,planner,method,status,steps,cost,ordered_pairs,flex,makespan,sequential_makespan,objective,lower_"
      "bound,proved,scope,message,seconds,memory_mb,warnings,build,";
  CHECK(run("loosen bench m.csv -o out && loosen compare $TOY --methods prf -o c.csv").code == 0);
  CHECK(header("out/results.csv")
            .starts_with(leading + "metric,within_epsilon_gaps,upper_bound,input_valid,input_cost,input_makespan,input_"
                                   "metric,best_known,task_bound,gap,runtime"));
  CHECK(header("c.csv").starts_with(leading + "input_steps,input_cost,input_ordered_pairs,input_flex,input_makespan,"
                                              "best,cut_short,metric,within_epsilon_gaps,upper_bound,input_metric"));
}

TEST_CASE_FIXTURE(Workspace, "compare says what a bound that is beaten leaves out") {
  const std::string table = run("loosen compare $TOY --methods blocks,reorder-orderings").out;
  check_has(table, {"17*", "22  proved", "The bound of reorder-orderings leaves out blocks."});
  CHECK_FALSE(has(run("loosen compare $TOY --methods kk,reorder-orderings").out, "leaves out"));
}

}  // namespace loosen::testing
