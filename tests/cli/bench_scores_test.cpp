// A planner is scored on its plan as given, by the problem's metric.
#include <fmt/format.h>

#include "cli/bench_workspace.h"

namespace loosen::testing {
namespace {

/// "good" rides twice, for 10 of fuel. "poor" flies once, for 40.
struct Trip : Bench {
  Trip() {
    write("trip.pddl",
          "(define (domain trip) (:predicates (home) (mid) (there)) (:functions (fuel))\n"
          "(:action ride-1 :precondition (home) :effect (and (not (home)) (mid) (increase (fuel) 5)))\n"
          "(:action ride-2 :precondition (mid) :effect (and (not (mid)) (there) (increase (fuel) 5)))\n"
          "(:action fly :precondition (home) :effect (and (not (home)) (there) (increase (fuel) 40))))");
    set_metric("(:metric minimize (fuel))");
    write("good.txt", "(ride-1)\n(ride-2)\n");
    write("poor.txt", "(fly)\n");
    write_manifest("d/p,trip.pddl,p.pddl,good.txt,good\nd/p,trip.pddl,p.pddl,poor.txt,poor\n");
  }

  void set_metric(const std::string& metric) const {
    write("p.pddl", "(define (problem p) (:domain trip) (:init (home) (= (fuel) 0)) (:goal (there)) " + metric + ")");
  }

  /// "good" then takes 4.01 in two steps, and "poor" 40.1 in one.
  void make_temporal(const std::string& function) const {
    const auto action = [&](const char* name, const char* time, const char* from, const char* to) {
      return fmt::format(
          "(:durative-action {} :parameters () :duration (= ?duration {}) :condition (at start ({}))\n"
          ":effect (and (at end ({})) (at end (increase ({}) 1))))\n",
          name, time, from, to, function);
    };
    write("trip.pddl", "(define (domain trip) (:predicates (home) (mid) (there)) (:functions (fuel) (total-cost))\n" +
                           action("ride-1", "2", "home", "mid") + action("ride-2", "2", "mid", "there") +
                           action("fly", "40.1", "home", "there") + ")");
    write("good.txt", "0.000: (ride-1) [2]\n2.010: (ride-2) [2]\n");
    write("poor.txt", "0.000: (fly) [40.1]\n");
  }

  /// The totals of the first table of scores, which is on the planners' own plans.
  [[nodiscard]] std::string totals(const std::string& words = "m.csv") const {
    return run("loosen bench " + words + " -q -o out && grep -m 1 '^| total' out/tables.md | tr -d '*\n'").out;
  }

  void add_lab_run(const std::string& algorithm, const std::map<std::string, std::string>& files) {
    const std::string folder = "lab/runs-00001-00100/0000" + std::to_string(++runs) + "/";
    write(folder + "static-properties", R"({"domain": "d", "problem": "p01", "algorithm": ")" + algorithm + "\"}");
    for (const auto& [name, text] : files) write(folder + name, text);
  }

  int runs = 0;
};

}  // namespace

TEST_CASE_FIXTURE(Trip, "the problem's metric decides, in its direction") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"(:metric minimize (fuel))", "1.00 | 0.25"},
      {"(:metric maximize (fuel))", "0.25 | 1.00"},
      {"(:metric maximize (- 50 (fuel)))", "1.00 | 0.25"},
      {"(:metric maximize (- (fuel)))", "1.00 | 0.25"},
      {"(:metric minimize (- (fuel) 50))", "1.00 | 0.25"},
      {"(:metric minimize (- (fuel) 20))", "1.00 | 0.00"},
      {"(:metric minimize (/ 1 (- (fuel) 40)))", "1.00 | 0.00"},
      {"", "0.50 | 1.00"}};
  for (const auto& one : cases) {
    CAPTURE(one.first);
    set_metric(one.first);
    CHECK(totals() == "| total (1) | " + one.second + " |");
    check_has(read("out/tables.md"), {"| good | 1 | ", "| poor | 1 | "});
    for (const char* broken : {"nan\"", "inf\""}) CHECK_FALSE(has(read("out/report.html"), broken));
  }
}

TEST_CASE_FIXTURE(Trip, "the rows and the tables by method have the metric") {
  check_has(said("loosen bench m.csv -o out"), {"good leads on quality score (1.00 to 0.25)"});
  CHECK(column("input_metric") == Texts{"10", "40"});
  CHECK(column("metric") == Texts{"10", "40"});
  CHECK(column("input_cost") == Texts{"2", "1"});
  CHECK(column("input_makespan") == Texts{"2", "1"});
  check_has(read("out/tables.md"), {"| poor | prf | 1 | 1 | - | 1.00 | 0.25 |"});
}

TEST_CASE_FIXTURE(Trip, "without a metric, a temporal task is scored on total-cost, or else on the makespan") {
  set_metric("");
  make_temporal("fuel");
  CHECK(totals() == "| total (1) | 1.00 | 0.10 |");
  CHECK(totals("m.csv --methods kk") == "| total (1) | 1.00 | 0.10 |");
  CHECK(column("input_makespan") == Texts{"4.01", "40.1"});
  make_temporal("total-cost");
  CHECK(totals() == "| total (1) | 0.50 | 1.00 |");
}

TEST_CASE_FIXTURE(Trip, "a plan that only loosen could mend is no solution") {
  make_temporal("fuel");
  write("poor.txt", "0: (ride-1) [2]\n2: (ride-2) [2]\n");
  REQUIRE(run("loosen validate trip.pddl p.pddl poor.txt").code == 1);
  REQUIRE(run("loosen deorder trip.pddl p.pddl poor.txt -o mended.json").code == 0);
  CHECK(totals() == "| total (1) | 1.00 | 0.00 |");
  CHECK(column("status") == Texts{"ok", "invalid"});
  // A folder of version 1.1 has the mended result, and no verdict.
  const nlohmann::json experiment = nlohmann::json::parse(read("out/experiment.json"));
  const auto file = [&](int row) { return experiment["runs"][row]["key"].get<std::string>() + ".json"; };
  nlohmann::json record = nlohmann::json::parse(read("out/runs/" + file(0)));
  record.erase("input");
  for (const int row : {0, 1}) write("out/runs/" + file(row), record.dump());
  write("out/results/" + file(1), read("mended.json"));
  CHECK(totals("") == "| total (1) | 1.00 | 0.00 |");
  CHECK(column("status") == Texts{"ok", "ok"});
  CHECK(column("input_valid") == Texts{"1", "0"});
  CHECK(column("input_metric") == Texts{"2", ""});
}

TEST_CASE_FIXTURE(Trip, "the durations that a planner prints for instantaneous steps change no score") {
  set_metric("(:metric minimize (total-time))");
  write("poor.txt", "0: (ride-1) [10]\n10: (ride-2) [10]\n");
  check_has(totals(), {"1.00 | 1.00"});
  CHECK(column("makespan") == Texts{"2", "2"});
}

TEST_CASE_FIXTURE(Trip, "a temporal plan without times is no solution") {
  make_temporal("fuel");
  write("good.txt", "(ride-1)\n(ride-2)\n");
  check_has(totals(), {"0.00 | 1.00"});
  CHECK(column("status") == Texts{"invalid", "ok"});
}

TEST_CASE_FIXTURE(Trip, "a method that fails changes nothing for the planners") {
  std::string options;
  std::string status;
  SUBCASE("it is killed") {
    // No method gets past a side file that has become a pipe, and the check does not read it.
    write("apart", "fly\n");
    REQUIRE(
        run("loosen bench m.csv --merge -o out --non-concurrent apart --kill-after 0.05 && rm apart && mkfifo apart")
            .code == 0);
    status = "timeout";
  }
  SUBCASE("it finds no schedule") {
    write("limits.txt", "deadline fly 0.5\ndeadline ride-2 0.5\n");
    options = "m.csv --constraints limits.txt";
    status = "no-schedule";
  }
  CHECK(totals(options) == "| total (1) | 1.00 | 0.25 |");
  CHECK(column("status") == Texts{status, status});
  CHECK(column("input_valid") == Texts{"1", "1"});
  check_has(said("loosen bench -o out"), {"good leads on quality score (1.00 to 0.25)."});
}

TEST_CASE_FIXTURE(Trip, "where a method has no result, the plan's own makespan counts") {
  make_temporal("fuel");
  check_has(said("loosen bench m.csv --methods kk -o out"), {"2 not-applicable"});
  check_has(read("out/tables.md"), {"on makespan score after kk (1.00 to 0.10)"});
}

TEST_CASE_FIXTURE(Trip, "a task counts wherever it is listed") {
  const auto list = [&](const Texts& names, const Texts& plans) {
    std::string rows;
    for (std::size_t i = 0; i < names.size(); ++i)
      rows += names[i] + ",trip.pddl,p.pddl," + plans[i] + (i % 2 == 0 ? ",a\n" : ",b\n");
    write_manifest(rows);
    return totals();
  };
  const Texts plans{"good.txt", "good.txt", "good.txt", ""};
  CHECK(list({"08/p", "08/p", "11/q", "11/q"}, plans) == "| total (2) | 2.00 | 1.00 |");
  CHECK(list({"08/p", "08/p", "08/q", "08/q"}, plans) == "| total (2) | 2.00 | 1.00 |");
  CHECK(list({"08/p", "08/p", "11/q"}, plans) == "| total (2) | 2.00 | 1.00 |");
  // These names and domains only tell the plans apart.
  CHECK(list({"08/a1", "08/b1", "08/a2", "08/b2"}, plans) == "| total (1) | 1.00 | 1.00 |");
  CHECK(list({"a/p", "b/p"}, {"good.txt", "poor.txt"}) == "| total (1) | 1.00 | 0.25 |");
}

TEST_CASE_FIXTURE(Trip, "a bound that only epsilon gaps miss is counted") {
  const auto action = [](const std::string& name, const std::string& place) {
    return "(:durative-action " + name + " :parameters () :duration (= ?duration 2) :condition (at start (home))\n" +
           ":effect (and (at start (not (home))) (at end (home)) (at end (" + place + "))))\n";
  };
  write("trip.pddl",
        "(define (domain trip) (:predicates (home) (mid) (there))\n" + action("a", "mid") + action("b", "there") + ")");
  write("p.pddl", "(define (problem p) (:domain trip) (:init (home)) (:goal (and (mid) (there))))");
  write("good.txt", "0.000: (a) [2]\n2.010: (b) [2]\n");
  write_manifest("d/p,trip.pddl,p.pddl,good.txt\n");
  REQUIRE(
      run("loosen bench m.csv --methods prf,reorder -o part --shard 1/1 && loosen bench --merge part -o out").code ==
      0);
  CHECK(column("within_epsilon_gaps") == Texts{"", "1"});
  check_has(read("out/tables.md"), {"| best but for epsilons |"});
  const Outcome compared = run("loosen compare trip.pddl p.pddl good.txt --methods reorder --format json");
  CHECK(nlohmann::json::parse(compared.out)["runs"][0]["within_epsilon_gaps"] == true);
}

TEST_CASE_FIXTURE(Trip, "compare names the best plan by the metric") {
  const std::string compare = "loosen compare trip.pddl p.pddl good.txt poor.txt --methods prf";
  check_has(run(compare).out, {"best by the metric: good.txt by prf, with metric 10,", " 10* "});
  set_metric("(:metric maximize (fuel))");
  const nlohmann::json rows = nlohmann::json::parse(run(compare + " --format json").out)["runs"];
  CHECK(rows[1]["input_metric"] == 40);
  CHECK(rows[1]["best"].back() == "metric");
  set_metric("");
  CHECK_FALSE(has(run(compare).out, "metric"));
}

TEST_CASE_FIXTURE(Trip, "a Lab run's task is found under any name") {
  const std::string domain = "; (define (problem x)\n" + read("trip.pddl");
  const std::string plan = read("good.txt");
  add_lab_run("a", {{"domain.pddl", domain}, {"p01", read("p.pddl")}, {"sas_plan", plan}});
  add_lab_run("b", {{"p01-domain.pddl", domain}, {"task.pddl", read("p.pddl")}, {"sas_plan", plan}});
  add_lab_run("c", {{"a.pddl", read("domain.pddl")}, {"p01", read("p.pddl")}, {"sas_plan", plan}});
  REQUIRE(run("ln -s \"$PWD/trip.pddl\" lab/runs-00001-00100/00003/").code == 0);
  CHECK(totals("lab") == "| total (1) | 1.00 | 1.00 | 1.00 |");
}

TEST_CASE_FIXTURE(Trip, "of a Lab run's plans, the best valid one counts") {
  const auto add = [&](const std::string& algorithm, const Texts& plans) {
    std::map<std::string, std::string> files{{"domain.pddl", read("trip.pddl")}, {"problem.pddl", read("p.pddl")}};
    for (std::size_t i = 0; i < plans.size(); ++i) files["sas_plan." + std::to_string(i + 1)] = plans[i];
    add_lab_run(algorithm, files);
  };
  const std::string good = read("good.txt");
  const std::string poor = read("poor.txt");
  Texts top_k(30, poor + "; cost = 40 (general cost)\n");
  top_k.front() = good + "; cost = 10 (general cost)\n";
  add("top-k", top_k);
  add("silent", {poor, good, poor});
  add("counts-steps", {good + "; cost = 2 (unit cost)\n", poor + "; cost = 1 (unit cost)\n"});
  add("slips", {poor, "(ride-2)\n"});
  CHECK(totals("lab --shard 1/1 -o part && loosen bench --merge part") == "| total (1) | 1.00 | 1.00 | 1.00 | 0.25 |");
  CHECK(column("metric") == Texts{"10", "10", "10", "40"});
  check_has(column("warnings").at(3), {"sas_plan.2 does not count"});
}

}  // namespace loosen::testing
