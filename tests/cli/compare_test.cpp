#include "cli/bench_workspace.h"
#include "support/line_width.h"

namespace loosen::testing {
namespace {

struct Compared : Bench {
  [[nodiscard]] nlohmann::json runs(const std::string& words) const {
    return nlohmann::json::parse(run(words + " --format json").out).at("runs");
  }

  const std::string one = "loosen compare $TOY --durations durations.csv ";
  const std::string several = one + "top-first.txt short.txt --methods prf,kk ";
};

}  // namespace

TEST_CASE_FIXTURE(Compared, "compare sets the input and each method side by side, and marks the winners") {
  const std::string table = run(one + "| tr -s ' '").out;
  check_has(table, {"a makespan of 29", "plan.txt: 9 steps, cost 9\n", "\ninput 36 0.000 29\n", "\nprf 26 0.278 25 - -",
                    "\nreorder 22 0.389 18* 18 proved"});
  check_has(run(one + "-o t.html; cat t.html").out,
            {"<h1>one-car</h1>", "<td>input</td>", "<strong>18</strong>", "makespan against flex",
             "makespan against cost", "as durations.csv says"});
}

TEST_CASE_FIXTURE(Compared, "compare names the best of several plans, and says why one is invalid") {
  const std::string text = run(several).out;
  check_has(text, {"Of 3 plans (1 not usable), top-first.txt", "fastest: top-first.txt by prf", "(car-stored)"});
  check_has(run(several + "-o t.html; cat t.html").out, {"<h3>short.txt</h3>", "(car-stored)"});
  CHECK(run("loosen compare domain.pddl problem.pddl short.txt").code == 1);
}

TEST_CASE_FIXTURE(Compared, "compare names every plan that ties") {
  const std::string words = "cp top-first.txt twin.txt; " + one + "top-first.txt twin.txt --methods prf";
  check_has(run(words + " --format html").out,
            {"2 tie as the fastest", "tied on makespan with twin.txt by prf<", "tied on flex with twin.txt by prf<",
             "tied on cost with twin.txt by prf and plan.txt by prf<"});
  CHECK_FALSE(has(run(several).out, "tied on makespan"));
}

TEST_CASE_FIXTURE(Compared, "a failure is said once where the table and the warnings meet") {
  const std::string words = one + "--constraints constraints.txt --methods prf,kk,reorder ";
  const std::string joined = run(words + "2>&1").out;
  check_has(joined, {"prf and kk: no schedule"});
  CHECK_FALSE(has(joined, "warning"));
  CHECK(widest_line(joined) <= output::terminal_columns);
  for (const char* other : {"> t.txt", "--format json 2>&1", "--strict 2>&1"}) {
    const Outcome outcome = run(words + other);
    check_has(outcome.out + outcome.err, {"warning: prf: no schedule", "warning: kk: no schedule"});
  }
  CHECK(run(words + "--strict 2>&1").code == 2);
}

TEST_CASE_FIXTURE(Compared, "an input of instantaneous steps runs as early as it may, whatever its times") {
  write("late.txt", "release mvw2 100\n");
  const std::string words =
      "grep '^(' plan.txt | awk '{print NR * 10 \": \" $0}' > timed; "
      "loosen compare domain.pddl problem.pddl timed --methods prf";
  CHECK(runs(words).at(0)["input_makespan"] == 9);
  CHECK(runs(words + " --constraints late.txt").at(0)["input_makespan"] == 109);
  check_has(run(words + " --format html").out, {"whatever times the file has"});
}

TEST_CASE_FIXTURE(Compared, "in data, every row is a method's, and the input's figures are its fields") {
  const nlohmann::json rows = runs(several);
  REQUIRE(rows.size() == 5);
  CHECK(rows[0]["method"] == "prf");
  CHECK(rows[0]["input_makespan"] == 29);
  CHECK(rows[0]["best"].empty());
  CHECK(rows[2]["makespan"] == 18);
  CHECK(rows[2]["best"].back() == "makespan");
  CHECK(rows[4]["input_makespan"].is_null());

  REQUIRE(run("mkdir out; cp plan.txt =1,2; " + one + "=1,2 --methods prf -o out/results.csv").code == 0);
  CHECK(column("name") == Texts{"plan.txt", "'=1,2"});
  CHECK(column("input_makespan") == Texts{"29", "29"});
  CHECK(column("makespan") == Texts{"25", "25"});
}

TEST_CASE_FIXTURE(Compared, "the input's row is of the plan before pruning") {
  write("longer.txt", "(pac)\n" + read("plan.txt"));
  const nlohmann::json row = runs("loosen compare domain.pddl problem.pddl longer.txt --prune --methods prf").at(0);
  CHECK(row["steps"] == 9);
  CHECK(row["input_steps"] == 10);
  CHECK(row["input_cost"] == 10);
  CHECK(row["input_flex"] == 0);
  check_has(run("loosen compare domain.pddl problem.pddl longer.txt --prune --format html").out,
            {"has 10 steps", "proved the shortest for the 9 steps left."});
}

TEST_CASE_FIXTURE(Compared, "a search that the time limit cut short says so in every format") {
  const std::string hurried = one + "--methods prf,improve --time-limit 0 ";
  for (const std::string format : {"table", "html"})
    check_has(run(hurried + "--format " + format).out, {"The time limit cut short improve;"});
  check_has(run(hurried + "--format csv").out, {",time-limit,"});
  check_has(said(hurried + "-o t.json"), {"The time limit cut short improve;"});
  CHECK(runs(hurried)[0]["cut_short"].is_null());
  CHECK(runs(hurried)[1]["cut_short"] == "time-limit");
  CHECK_FALSE(has(run(one).out, "cut short"));
}

TEST_CASE_FIXTURE(Compared, "with a method of improve, a side file may name actions that the plan lacks") {
  write("d", example("idle-trucks/domain.pddl"));
  write("p", example("idle-trucks/problem.pddl"));
  write("plan", example("idle-trucks/plan.txt"));
  write("later.txt", "release (drive blue * *) 1\n");
  const std::string words = "loosen compare d p plan --constraints later.txt --time-limit 0 --methods ";
  check_has(said(words + "prf"), {"warning: later.txt"});
  CHECK_FALSE(has(said(words + "prf,improve"), "warning"));
}

TEST_CASE_FIXTURE(Compared, "compare fits a terminal, whatever the paths and the numbers") {
  const std::string folder = std::string(90, 'x') + "/<b>";
  write(folder + "/a", "(pac)\n" + read("plan.txt"));
  write(folder + "/b", "(mvs)\n");
  write("long.csv", "pac,12345678901.234567\n*,1\n");
  const std::string words = "loosen compare $TOY x*/*/a x*/*/b --durations long.csv --prune ";
  const std::string text = run(words).out;
  check_has(text, {"reorder-orderings", "seconds", "1234567"});
  CHECK(widest_line(text) <= output::terminal_columns);
  const std::string page = run(words + "--format html").out;
  check_has(page, {"&lt;b&gt;"});
  CHECK_FALSE(has(page, "<b>"));
}

}  // namespace loosen::testing
